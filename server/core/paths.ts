import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

/** The folder that holds the embedded database and temporary files. */
export function dataHome(): string {
  const { MODETRAIL_HOME, LOCALAPPDATA, XDG_DATA_HOME } = process.env;
  if (MODETRAIL_HOME) return resolve(MODETRAIL_HOME);
  if (process.platform === 'win32') return join(LOCALAPPDATA || join(homedir(), 'AppData', 'Local'), 'modetrail');
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Application Support', 'modetrail');
  return join(XDG_DATA_HOME || join(homedir(), '.local', 'share'), 'modetrail');
}

/** A path inside the package, whether this code runs from the source tree or from the bundle. */
export function packagePath(...parts: string[]): string {
  let folder = dirname(fileURLToPath(import.meta.url));
  while (!existsSync(join(folder, 'package.json')) && dirname(folder) !== folder) folder = dirname(folder);
  return join(folder, ...parts);
}
