import { createWriteStream } from 'node:fs';
import { access, constants, type FileHandle, open, realpath, rename, stat } from 'node:fs/promises';
import { dirname } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { draftPath, removeDraft, syncFolder } from '../../core/drafts.ts';
import { causeOf, errorCode, UserError } from '../../core/errors.ts';

/** Exports hold people's whereabouts, so a new one is readable by its owner alone. */
export const PRIVATE_FILE = 0o600;

const WRITE_BYTES = 1 << 21;
const SYNC_BYTES = 1 << 25;

/** Names the path in a system's error about it. Errors of the database's socket pass through. */
export function aboutOutput(path: string, error: unknown): unknown {
  const isAboutFile =
    errorCode(error) !== undefined && 'syscall' in (error as Error) && !/^E(CONN|PIPE)/.test(errorCode(error) ?? '');
  return isAboutFile ? new UserError('failed', `Cannot write ${path}: ${causeOf(error)}.`) : error;
}

/** Fails now if `path` could not be written after hours of work. */
export async function checkWritable(path: string): Promise<void> {
  const existing = await stat(path).catch(() => undefined);
  if (existing?.isDirectory()) throw new UserError('failed', `Cannot write ${path}: it is a folder.`);
  if (existing !== undefined && !existing.isFile()) return;
  await access(dirname(path), constants.W_OK).catch((error) => Promise.reject(aboutOutput(path, error)));
}

/** Writes all the pieces, and waits until the disk has them. */
export async function writeDurably(
  file: FileHandle,
  pieces: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
): Promise<void> {
  let gathered: Uint8Array[] = [];
  let gatheredBytes = 0;
  let unsyncedBytes = 0;
  let syncing: Promise<void> = Promise.resolve();
  const flush = async (): Promise<void> => {
    const { bytesWritten } = await file.writev(gathered);
    // A full disk takes a part of the bytes, and gives its error only when asked to take the rest.
    if (bytesWritten < gatheredBytes) await file.writeFile(Buffer.concat(gathered).subarray(bytesWritten));
    unsyncedBytes += gatheredBytes;
    // The disk catches up while the rest is being made, so that little is left to wait for at the end.
    if (unsyncedBytes >= SYNC_BYTES) {
      await syncing;
      syncing = file.datasync();
      syncing.catch(() => {});
      unsyncedBytes = 0;
    }
    gathered = [];
    gatheredBytes = 0;
  };
  for await (const piece of pieces) {
    gathered.push(piece);
    gatheredBytes += piece.length;
    if (gatheredBytes >= WRITE_BYTES) await flush();
  }
  if (gatheredBytes > 0) await flush();
  await syncing;
  await file.datasync();
}

async function replace(path: string, pieces: AsyncIterable<Uint8Array>): Promise<void> {
  const existing = await stat(path).catch(() => undefined);
  // A pipe or a device has no content to protect, and must not be replaced by a file.
  if (existing !== undefined && !existing.isFile()) return pipeline(pieces, createWriteStream(path));
  const target = existing === undefined ? path : await realpath(path);
  const draft = await draftPath(target);
  const file = await open(draft, 'wx', PRIVATE_FILE);
  try {
    if (existing !== undefined) await file.chmod(existing.mode);
    await writeDurably(file, pieces).finally(() => file.close());
    await rename(draft, target);
    await syncFolder(dirname(target));
  } catch (error) {
    await removeDraft(draft);
    throw error;
  }
}

/** Writes a file that takes the place of any at `path` only once it is complete and on disk. */
export function replaceFile(path: string, pieces: AsyncIterable<Uint8Array>): Promise<void> {
  return replace(path, pieces).catch((error) => Promise.reject(aboutOutput(path, error)));
}
