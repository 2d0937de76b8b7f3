// Installs and builds whatever is missing or out of date. It is plain JavaScript because it runs before anything is
// installed.
import { spawnSync } from 'node:child_process';
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const OLDEST_NODE = '20.19';
const SOURCES = ['server', 'migrations', 'web', 'scripts', 'models', 'package.json', 'package-lock.json'];
const INSTALL = 'npm ci --include=dev --ignore-scripts --no-audit --no-fund --loglevel=error';
const root = fileURLToPath(new URL('..', import.meta.url));

/**
 * When a file, or anything in a folder, last changed; 0 if it is not there.
 * @param {string} path
 * @returns {number}
 */
function changedMs(path) {
  const entry = statSync(join(root, path), { throwIfNoEntry: false });
  const names = entry?.isDirectory() ? readdirSync(join(root, path)) : [];
  return Math.max(entry?.mtimeMs ?? 0, ...names.map((name) => changedMs(join(path, name))));
}

/**
 * @param {string} message
 * @param {string} command
 * @returns {void}
 */
function run(message, command) {
  console.error(message);
  const { status } = spawnSync(command, { cwd: root, shell: true, stdio: ['ignore', process.stderr, process.stderr] });
  if (status !== 0) process.exit(status ?? 1);
}

if (process.versions.node.localeCompare(OLDEST_NODE, 'en', { numeric: true }) < 0) {
  console.error(`modetrail needs Node ${OLDEST_NODE} or later; this is ${process.versions.node}.`);
  process.exit(1);
}

// As `prepare`, this builds for `npm pack` and for an install from git. npm also runs it where no build is wanted.
const { npm_lifecycle_event: event, npm_command: command, npm_config_package_lock_only: isLockOnly } = process.env;
if (event === 'prepare' && (command === 'ci' || isLockOnly)) process.exit(0);

// `npm install` writes the lock file last, and must not be taken for out of date by its own `prepare`.
const isInstalled =
  changedMs('node_modules/tsx/package.json') > 0 &&
  (event === 'prepare' || changedMs('node_modules/.package-lock.json') >= changedMs('package-lock.json'));
if (!isInstalled) run('Installing dependencies...', INSTALL);
const builtMs = Math.min(...['cli.js', 'scan.wasm', 'web'].map((name) => changedMs(join('dist', name))));
if (builtMs < Math.max(...SOURCES.map(changedMs))) run('Building...', 'npm run --silent build');
