// Installs and builds whatever is missing or out of date. It is plain JavaScript because it runs before anything is
// installed. As the script `prepare`, it also builds for `npm pack` and for an install from git.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const OLDEST_NODE = '20.19';
const SOURCES = ['server', 'migrations', 'web', 'scripts', 'models', 'package.json', 'package-lock.json'];
const QUIETLY = '--ignore-scripts --no-audit --no-fund --loglevel=error';
const root = realpathSync(fileURLToPath(new URL('..', import.meta.url)));
const { env } = process;
const isPreparing = env.npm_lifecycle_event === 'prepare';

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

/** @returns {boolean} */
function isInstalled() {
  if (changedMs('node_modules/tsx/package.json') === 0) return false;
  // `npm install` writes the lock file last, and its own `prepare` must not take it for out of date.
  return isPreparing || changedMs('node_modules/.package-lock.json') >= changedMs('package-lock.json');
}

/**
 * For `npm install --global git+...`, npm runs a second npm in a temporary clone, which inherits `--global`. So that
 * one installs a link to the clone, and the link dangles once the first has deleted the clone.
 * @returns {boolean}
 */
function isLinkedTemporaryClone() {
  const isSecondNpm = env._PACOTE_NO_PREPARE_ !== undefined;
  if (isSecondNpm || !env.npm_config_global || env.npm_config_install_links) return false;
  const folder = process.platform === 'win32' ? '' : 'lib';
  const link = join(env.npm_config_global_prefix ?? '', folder, 'node_modules', 'modetrail');
  return /_cacache.tmp.git-clone/.test(root) && existsSync(link) && realpathSync(link) === root;
}

if (process.versions.node.localeCompare(OLDEST_NODE, 'en', { numeric: true }) < 0) {
  console.error(`modetrail needs Node ${OLDEST_NODE} or later; this is ${process.versions.node}.`);
  process.exit(1);
}
// Whoever runs `npm ci` goes on to a script that builds.
if (isPreparing && (env.npm_command === 'ci' || env.npm_config_package_lock_only)) process.exit(0);

if (!isInstalled()) run('Installing dependencies...', `npm ci --global=false --dry-run=false --include=dev ${QUIETLY}`);
const builtMs = Math.min(...['cli.js', 'scan.wasm', 'web'].map((name) => changedMs(join('dist', name))));
if (builtMs < Math.max(...SOURCES.map(changedMs))) run('Building...', 'npm run --silent --global=false build');
if (isLinkedTemporaryClone()) run('Replacing the link with a copy...', `npm install --install-links ${QUIETLY} .`);
