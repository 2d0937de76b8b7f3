/** A draft is a hidden file or folder that is written beside its target, and takes its name once complete. */
import { randomBytes } from 'node:crypto';
import { open, readdir, rm } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { isRunning } from './processes.ts';

/** A fresh path for a draft of `target`. Drafts that killed commands left there are removed. */
export async function draftPath(target: string): Promise<string> {
  const prefix = `.${basename(target).slice(0, 50)}.draft-`;
  for (const name of await readdir(dirname(target)).catch(() => [])) {
    const pid = name.startsWith(prefix) ? /^(\d+)-[\da-f]{8}$/.exec(name.slice(prefix.length))?.[1] : undefined;
    if (pid !== undefined && !isRunning(Number(pid))) await removeDraft(join(dirname(target), name));
  }
  return join(dirname(target), `${prefix}${process.pid}-${randomBytes(4).toString('hex')}`);
}

export async function removeDraft(path: string): Promise<void> {
  await rm(path, { recursive: true, force: true }).catch(() => {});
}

/** Makes the names in a folder survive a power cut. */
export async function syncFolder(path: string): Promise<void> {
  if (process.platform === 'win32') return;
  const folder = await open(path);
  await folder.sync().finally(() => folder.close());
}
