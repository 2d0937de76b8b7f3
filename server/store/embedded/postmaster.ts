/** What `postmaster.pid`, Postgres's own lock file, says about the server of a data folder. */
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { isRunning } from '../../core/processes.ts';

export interface Postmaster {
  readonly pid: number;
  readonly port: number;
  readonly isReady: boolean;
}

function readIfPresent(path: string): string | undefined {
  try {
    return readFileSync(path, 'utf8');
  } catch {
    return undefined;
  }
}

/** After a crash the number may belong to a zombie or to another program, which Postgres would take for itself. */
function isPostgres(pid: number): boolean {
  if (!isRunning(pid)) return false;
  const commandLine = readIfPresent(`/proc/${pid}/cmdline`);
  return commandLine === undefined || commandLine.includes('postgres');
}

/** The server that holds the folder, if there is one. Removes the lock file of one that died. */
export function findPostmaster(dataFolder: string): Postmaster | undefined {
  const path = join(dataFolder, 'postmaster.pid');
  const text = readIfPresent(path);
  if (text === undefined) return undefined;
  const [pid, , , port, , , , status] = text.split('\n');
  if (!(Number(pid) > 0)) return undefined;
  if (isPostgres(Number(pid))) return { pid: Number(pid), port: Number(port), isReady: status?.trim() === 'ready' };
  if (readIfPresent(path) === text) rmSync(path, { force: true });
  return undefined;
}
