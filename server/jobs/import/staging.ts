/** Uploads that wait to be imported. Nothing here knows what their files are about. */
import { randomUUID } from 'node:crypto';
import { statfs } from 'node:fs/promises';
import { posix } from 'node:path';
import { UserError } from '../../core/errors.ts';
import { formatCount } from '../../core/wording.ts';
import { isClutter } from '../../formats/input/find-files.ts';
import type { InputFile } from '../../formats/input/input-file.ts';
import { spooledFile } from '../../formats/input/workspace.ts';
import { LIMITS, overLimit } from '../../formats/limits.ts';
import type { Context } from '../context.ts';
import type { FoundFile } from './read-inputs.ts';
import { Spill, type Spilled } from './spill.ts';

const NEGLECT_MS = 3_600_000;
const MAX_UPLOADS = 64;

/**
 * All the files of an upload lie in one temporary file that has no name. So no user's text reaches the file system,
 * and a crash leaves nothing behind.
 */
class Upload {
  readonly files: InputFile[] = [];
  readonly spill: Spill;
  readonly neglect: NodeJS.Timeout;
  /** The temporary file stays open while anything reads or writes it. */
  users = 0;

  constructor(home: string, onNeglect: () => void) {
    this.spill = new Spill(home, 0);
    this.neglect = setTimeout(() => this.users === 0 && onNeglect(), NEGLECT_MS).unref();
  }
}

const uploads = new Map<string, Upload>();

/** Filling the disk would also stop a database that lives on it. */
async function checkRoom(home: string, bytes: number): Promise<void> {
  const disk = await statfs(home).catch(() => undefined);
  if (disk === undefined || bytes <= disk.bavail * disk.bsize) return;
  const [needed, free] = [bytes, disk.bavail * disk.bsize].map((count) => formatCount(Math.round(count / 1e6)));
  throw new UserError(
    'unavailable',
    `The disk of ${home} is too full: the files need ${needed} MB, and ${free} MB are free.`,
  );
}

/** Gives the id of a new, empty upload. */
export async function createUpload({ services }: Context, expectedBytes: number = 0): Promise<string> {
  await checkRoom(services.home, expectedBytes);
  if (uploads.size >= MAX_UPLOADS) {
    throw new UserError('unavailable', `${MAX_UPLOADS} uploads are waiting. Import or discard one first.`);
  }
  const id = randomUUID();
  uploads.set(id, new Upload(services.home, () => void discardUpload(id)));
  return id;
}

/** Does nothing if the upload is gone already. */
export async function discardUpload(id: string): Promise<void> {
  const upload = uploads.get(id);
  if (upload === undefined) return;
  uploads.delete(id);
  clearTimeout(upload.neglect);
  if (upload.users === 0) await upload.spill.close();
}

function uploadOf(id: string): Upload {
  const upload = uploads.get(id);
  if (upload !== undefined) return upload;
  throw new UserError(
    'not-found',
    'There is no such upload. They are removed once imported, after an hour without use, and at a restart.',
  );
}

async function using<T>(id: string, use: (upload: Upload) => Promise<T>): Promise<T> {
  const upload = uploadOf(id);
  upload.users++;
  try {
    return await use(upload);
  } finally {
    upload.users--;
    if (uploads.has(id)) upload.neglect.refresh();
    else if (upload.users === 0) await upload.spill.close();
  }
}

/** Adds a file once all its bytes have come, and gives their number. `/` parts the folders in `name`. */
export function addToUpload(
  { signal }: Context,
  id: string,
  name: string,
  bytes: AsyncIterable<Uint8Array>,
): Promise<number> {
  return using(id, async ({ files, spill }) => {
    if (files.length >= LIMITS.archiveEntries) throw overLimit('The upload has more', LIMITS.archiveEntries, 'files');
    const file = await spooledFile(posix.normalize(`/${name}`).slice(1), bytes, (piece): Promise<Spilled> => {
      signal.throwIfAborted();
      uploadOf(id);
      return spill.put(piece);
    });
    files.push(file);
    return file.diskBytes;
  });
}

/** Lends an upload's files, in order of name, as those of a folder on disk would be found. */
export function withUploadedFiles<T>(id: string, use: (files: FoundFile[]) => Promise<T>): Promise<T> {
  return using(id, ({ files }) => {
    const named = new Map<string, InputFile>();
    const found = files
      .map((file) => ({ file, isFromFolder: file.name.includes('/') }))
      .filter(({ file, isFromFolder }) => !isFromFolder || !file.name.split('/').slice(1).some(isClutter))
      .sort((a, b) => Number(a.file.name > b.file.name) - Number(a.file.name < b.file.name))
      .map(({ file, isFromFolder }) => {
        named.set(file.name, file);
        const neighbour = (path: string): InputFile | undefined => named.get(posix.join(file.name, '..', path));
        return { file: { ...file, neighbour }, isFromFolder };
      });
    if (found.length === 0) throw new UserError('bad-input', 'The upload has no files.');
    return use(found);
  });
}

/** Lends a stream as one file, since an import may have to read its input more than once. */
export async function withSpooled<T>(
  { services, signal }: Context,
  name: string,
  bytes: AsyncIterable<Uint8Array>,
  use: (files: FoundFile[]) => Promise<T>,
): Promise<T> {
  const spill = new Spill(services.home, 0);
  try {
    const file = await spooledFile(name, bytes, (piece): Promise<Spilled> => {
      signal.throwIfAborted();
      return spill.put(piece);
    });
    return await use([{ file, isFromFolder: false }]);
  } finally {
    await spill.close();
  }
}

/** Lends an upload's files to an import, and removes it. After a failure it stays, to be tried with other options. */
export async function useUpUpload<T>(
  { signal }: Context,
  id: string,
  use: (files: FoundFile[]) => Promise<T>,
): Promise<T> {
  const result = await withUploadedFiles(id, use).finally(() => signal.aborted && discardUpload(id));
  await discardUpload(id);
  return result;
}
