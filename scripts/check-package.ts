/** Installs the packed package in an empty folder, and uses it there as docs/installing.md and docs/library.md say. */
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { packagePath } from '../server/core/paths.ts';
import { simulateSensorCsv } from '../server/simulation/sensor-csv.ts';

const SERVE_LIMIT_MS = 120_000;

// Private, as root's home is: the account that Postgres then runs as cannot read the installed files.
const folder = mkdtempSync(join(tmpdir(), 'modetrail-package-'));
const installed = join(folder, 'node_modules', '.bin', 'modetrail');
const env = { ...process.env, MODETRAIL_HOME: join(folder, 'data'), MODETRAIL_BASEMAP: 'none', DATABASE_URL: '' };

function run(command: string, args: readonly string[], cwd: string = folder): string {
  return execFileSync(command, args, { cwd, env, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] });
}

function install(): void {
  run('npm', ['pack', '--loglevel=error', '--pack-destination', folder], packagePath());
  const [tarball] = readdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
  run('npm', ['install', '--prefer-offline', '--no-audit', '--no-fund', '--loglevel=error', `./${tarball}`]);
}

function checkMainJob(): void {
  const cohort = simulateSensorCsv({ seed: 1, participants: 3, days: 2, order: 'time' });
  writeFileSync(join(folder, 'students.csv'), Buffer.concat([...cohort]));
  const job = ['run', 'students.csv', '--out', '-'];
  const cleaned = run(installed, job);
  assert.match(cleaned, /^nid,timestamp,lat,lon,time_step,speed_step,speed_distance,mode,activityPoint\n(5.*\n){100}/);
  const expected = run(process.execPath, [packagePath('dist', 'cli.js'), ...job, '--dataset', 'checkout']);
  assert.equal(cleaned, expected, "The package's cleaned table differs from the checkout's.");
  run(installed, ['analyse', '--method', 'diary']);
  assert.match(run(installed, ['export', 'legs']), /,walk,/);
}

async function checkServed(url: string): Promise<void> {
  const get = async (path: string): Promise<string> => {
    const response = await fetch(new URL(path, url));
    assert.equal(response.status, 200, `${path} gave ${response.status}.`);
    return response.text();
  };
  const assets = [...(await get('/')).matchAll(/(?:src|href)="([^"]+)"/g)].map(([, path]) => path);
  assert.ok(assets.some((path) => path.endsWith('app.js')));
  await Promise.all([...assets, '/map-worker.js'].map(get));
  assert.match(await get('/api/v1/datasets'), /"participants":3\b/);
}

async function checkServe(): Promise<void> {
  const stdio = ['ignore', 'pipe', 'inherit'] as const;
  const server = spawn(installed, ['serve', '--port', '0'], {
    cwd: folder,
    env,
    stdio: [...stdio],
    timeout: SERVE_LIMIT_MS,
  });
  const exit = once(server, 'exit');
  try {
    const { value: line = '' } = await createInterface(server.stdout)[Symbol.asyncIterator]().next();
    await checkServed(/http:\S+/.exec(line)?.[0] ?? assert.fail('serve printed no address.'));
  } finally {
    server.kill('SIGINT');
    await exit;
  }
  assert.equal(server.exitCode, 0, 'serve did not end well.');
}

function checkLibrary(): void {
  const page = readFileSync(packagePath('docs', 'library.md'), 'utf8');
  const [example, output] = Array.from(page.matchAll(/^```\w+\n(.*?)^```/gms), ([, block]) => block);
  writeFileSync(join(folder, 'example.ts'), example);
  // No types but the package's own are installed here, and those are checked too.
  const flags = ['--ignoreConfig', '--strict', '--module', 'nodenext', '--skipLibCheck', 'false'];
  execFileSync(packagePath('node_modules', '.bin', 'tsc'), [...flags, 'example.ts'], { cwd: folder, stdio: 'inherit' });
  assert.equal(run(process.execPath, ['example.js']), output);
  const reachIn = "import('modetrail/dist/thread.js').catch((error) => console.log(error.code))";
  assert.equal(run(process.execPath, ['--eval', reachIn]), 'ERR_PACKAGE_PATH_NOT_EXPORTED\n');
}

try {
  install();
  checkMainJob();
  await checkServe();
  checkLibrary();
  console.error('The installed package works.');
} finally {
  rmSync(folder, { recursive: true, force: true });
}
