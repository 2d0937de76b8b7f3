import { mkdir, open, readdir, realpath, rename } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { draftPath, removeDraft, syncFolder } from '../../core/drafts.ts';
import { errorCode, UserError } from '../../core/errors.ts';
import { quoted } from '../../core/wording.ts';
import { aboutOutput, PRIVATE_FILE, writeDurably } from './replace-file.ts';

export interface FolderFile {
  /** Within the folder, and at most one level deep. */
  readonly path: string;
  readonly pieces: AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
}

const PRIVATE_FOLDER = 0o700;

async function replace(
  path: string,
  isOurs: (name: string) => boolean,
  files: AsyncIterable<FolderFile>,
): Promise<void> {
  const names = await readdir(path).catch((error) =>
    errorCode(error) === 'ENOENT' ? undefined : Promise.reject(error),
  );
  const foreign = names?.find((name) => !isOurs(name));
  if (foreign !== undefined) {
    throw new UserError(
      'conflict',
      `${path} holds ${quoted(foreign)}, which no such export wrote. Choose a new or empty folder.`,
    );
  }
  const target = names === undefined ? resolve(path) : await realpath(path);
  const draft = await draftPath(target);
  await mkdir(draft, PRIVATE_FOLDER);
  try {
    for await (const { path: name, pieces } of files) {
      const folder = dirname(join(draft, name));
      await mkdir(folder, { recursive: true });
      const file = await open(join(draft, name), 'wx', PRIVATE_FILE);
      await writeDurably(file, pieces).finally(() => file.close());
      await syncFolder(folder);
    }
    await syncFolder(draft);
    const replaced = await draftPath(target);
    if (names !== undefined) await rename(target, replaced);
    await rename(draft, target);
    await syncFolder(dirname(target));
    await removeDraft(replaced);
  } finally {
    await removeDraft(draft);
  }
}

/**
 * Writes a folder that takes the place of any at `path` only once it is complete. A folder with an entry that
 * `isOurs` does not know is refused, since replacing it would delete that.
 */
export function replaceFolder(
  path: string,
  isOurs: (name: string) => boolean,
  files: AsyncIterable<FolderFile>,
): Promise<void> {
  return replace(path, isOurs, files).catch((error) => Promise.reject(aboutOutput(path, error)));
}
