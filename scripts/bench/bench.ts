/** What the benchmarks share: a scratch folder, seeded input, and the commands of modetrail and its peers. */
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { mkdir, rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { packagePath } from '../../server/core/paths.ts';
import { type Command, type Contender, execute } from './measure.ts';

export interface Bench {
  readonly folder: string;
  readonly rows: number;
  readonly rounds: number;
  readonly diaryRows: number;
  /** The user's own files, for the diary's benchmarks. */
  readonly input?: readonly string[];
}

const PYTHON = process.env.BENCH_PYTHON ?? 'python3';

/** A simulated file, made unless an earlier run left it. `shape` holds options of the simulator. */
export async function simulatedFile({ folder }: Bench, rows: number, shape: readonly string[] = []): Promise<string> {
  const path = join(folder, `${['rows', rows, ...shape].join('-').replace(/-+/g, '-')}.csv`);
  if (existsSync(path)) return path;
  await mkdir(folder, { recursive: true });
  console.error(`Simulating ${path}`);
  const script = [...process.execArgv, packagePath('scripts', 'simulate.ts')];
  await execute({
    program: process.execPath,
    args: [...script, '--rows', String(rows), ...shape, '--out', `${path}.part`],
  });
  await rename(`${path}.part`, path);
  return path;
}

export function homeOf({ folder }: Bench): string {
  return join(folder, 'home');
}

export function modetrail(bench: Bench, ...args: string[]): Command {
  const env = { MODETRAIL_HOME: homeOf(bench), DATABASE_URL: '' };
  return { program: process.execPath, args: [packagePath('dist', 'cli.js'), ...args], env };
}

export async function emptyHome(bench: Bench): Promise<void> {
  await rm(homeOf(bench), { recursive: true, force: true });
}

export function readOnly(path: string): Command {
  const script = `const fs = require('fs'), file = fs.openSync(process.argv[1]), space = Buffer.alloc(1 << 20);
    while (fs.readSync(file, space) > 0);`;
  return { program: process.execPath, args: ['-e', script, path] };
}

/**
 * `modetrail run` into an empty database whose server is not running. With `first-use` the data folder is not even
 * there, so that creating the cluster counts too.
 */
export function wholeRun(
  bench: Bench,
  name: string,
  input: string,
  output: string,
  folder: 'set-up' | 'first-use' = 'set-up',
): Contender {
  return {
    name,
    async prepare(): Promise<Command> {
      await Promise.all([emptyHome(bench), rm(output, { force: true })]);
      if (folder === 'set-up') await execute(modetrail(bench, 'datasets'));
      // Into the page cache, from which other large inputs may have pushed it.
      await execute(readOnly(input));
      return modetrail(bench, 'run', input, '--out', output);
    },
  };
}

export function peerScript(name: string, ...args: string[]): Command {
  return { program: PYTHON, args: ['-B', packagePath('scripts', 'bench', 'peers', name), ...args] };
}

/** A peer's name with its version; undefined, after saying so, if it is not installed. */
export function findPeer(name: string, pythonPackage: string): string | undefined {
  const { status, stdout } = spawnSync(PYTHON, ['-c', `import ${pythonPackage}; print(${pythonPackage}.__version__)`]);
  if (status === 0) return `${name} ${String(stdout).trim()}`;
  console.log(`Skipped ${name}: ${PYTHON} has no package "${pythonPackage}". BENCH_PYTHON names another Python.`);
  return undefined;
}

/** The ways in which DuckDB is measured, if it is installed. */
export function duckDbPeers(): { name: string; script: string }[] {
  const name = findPeer('DuckDB', 'duckdb');
  return name === undefined
    ? []
    : ['windows', 'streamed'].map((way) => ({ name: `${name}, ${way}`, script: `duckdb_${way}.py` }));
}
