/** The first pass of an import, over all that the user named. */
import { stat } from 'node:fs/promises';
import { sep } from 'node:path';
import { collect, mapAhead } from '../../core/concurrency.ts';
import { UserError } from '../../core/errors.ts';
import { counted, listed, quoted } from '../../core/wording.ts';
import { filesUnder } from '../../formats/input/find-files.ts';
import { aboutFile, diskFile, type InputFile } from '../../formats/input/input-file.ts';
import { NotATrackError, type ReadOptions } from '../../formats/points/layout.ts';
import { openTrackFile } from '../../formats/points/track-files.ts';
import type { Context } from '../context.ts';
import { FileReader, type ReadFile } from './read-file.ts';
import type { Spill } from './spill.ts';

/** A file or folder on disk. `name` stands for it in messages, where its path would mean nothing to the user. */
export interface Input {
  readonly path: string;
  readonly name?: string;
}

export interface FoundFile {
  readonly file: InputFile;
  /** It was not named by the user, so it may be about something else. */
  readonly isFromFolder: boolean;
}

export interface ReadInputs {
  readonly files: readonly ReadFile[];
  readonly notices: readonly string[];
}

export async function findFiles(inputs: readonly Input[]): Promise<FoundFile[]> {
  const found = inputs.map(async ({ path, name = path.replaceAll(sep, '/') }): Promise<FoundFile[]> => {
    try {
      const entry = await stat(path);
      if (!entry.isDirectory()) return [{ file: diskFile(path, name, entry.size), isFromFolder: false }];
      const files = await filesUnder(path);
      if (files.length === 0) throw new UserError('bad-input', 'the folder has no files.');
      return files.map((file) => ({ file, isFromFolder: true }));
    } catch (error) {
      throw aboutFile(name, error);
    }
  });
  return (await Promise.all(found)).flat();
}

/** Each notice once, with the files that it is about unless it is about all. */
function gatherNotices(files: readonly ReadFile[]): string[] {
  const filesOfNotice = new Map<string, string[]>();
  for (const { notices, file } of files) {
    for (const notice of notices)
      if (!filesOfNotice.get(notice)?.push(file.name)) filesOfNotice.set(notice, [file.name]);
  }
  return Array.from(filesOfNotice, ([notice, names]) =>
    names.length === files.length ? notice : `${listed(names, 3)}: ${notice}`,
  );
}

function checkWhole(files: readonly ReadFile[], { keep = [] }: ReadOptions): void {
  const unknown = keep.find((name) => !files.some(({ layout }) => layout.kept.some((kept) => kept.name === name)));
  const [{ file, layout }] = files;
  if (unknown !== undefined) {
    const columns = listed(layout.headers.map(quoted), 25);
    throw aboutFile(
      file.name,
      new UserError('bad-input', `it has no column ${quoted(unknown)} for --keep. Its columns are ${columns}.`),
    );
  }
  if (!files.some(({ blocks }) => blocks.some(({ evidence }) => evidence.position.positions > 0))) {
    throw aboutFile(
      file.name,
      new UserError('bad-input', 'it has no coordinates: no row has a latitude and a longitude.'),
    );
  }
}

export async function readInputs(
  context: Context,
  found: readonly FoundFile[],
  options: ReadOptions,
  spill: Spill,
): Promise<ReadInputs> {
  const totalBytes = found.reduce((sum, { file }) => sum + file.diskBytes, 0);
  let doneBytes = 0;
  const meter = (bytes: number): void => {
    doneBytes += bytes;
    context.progress.update('Reading', doneBytes, totalBytes);
  };
  // One bad file ends the import, so the files being read beside it stop too.
  const failure = new AbortController();
  const reader = new FileReader(
    { ...context, signal: AbortSignal.any([context.signal, failure.signal]) },
    options,
    spill,
  );
  const skipped: { readonly name: string; readonly error: NotATrackError }[] = [];

  const readOne = async ({ file, isFromFolder }: FoundFile): Promise<ReadFile[]> => {
    try {
      return [await reader.read(await openTrackFile(file, options), meter)];
    } catch (error) {
      if (error instanceof NotATrackError && isFromFolder && !options.strict) {
        skipped.push({ name: file.name, error });
        return [];
      }
      failure.abort(aboutFile(file.name, error));
      throw failure.signal.reason;
    }
  };
  const files = (await collect(mapAhead(found, 2 * context.services.threads.count, readOne))).flat();

  skipped.sort((a, b) => (a.name < b.name ? -1 : 1));
  if (files.length === 0) throw aboutFile(skipped[0].name, skipped[0].error);
  checkWhole(files, options);
  const names = listed(skipped.map(({ name }) => name));
  const skipping =
    skipped.length === 0 ? [] : [`Passed over ${counted(skipped.length, 'file')} with no track: ${names}.`];
  return { files, notices: [...skipping, ...gatherNotices(files)] };
}
