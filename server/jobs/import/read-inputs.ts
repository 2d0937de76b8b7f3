/** The first pass of an import, over all that the user named. */
import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { posix, sep } from 'node:path';
import { addAbortSignal, type Readable } from 'node:stream';
import { collect, mapAhead } from '../../core/concurrency.ts';
import { UserError } from '../../core/errors.ts';
import { counted, listed, quoted } from '../../core/wording.ts';
import { Trajectories } from '../../formats/geolife/plt.ts';
import type { Meter } from '../../formats/input/byte-reader.ts';
import { filesUnder } from '../../formats/input/find-files.ts';
import { aboutFile, diskFile, type InputFile } from '../../formats/input/input-file.ts';
import { type Content, contentOf, unpack } from '../../formats/input/unpack.ts';
import { type PutAside, spooledFile, Workspace } from '../../formats/input/workspace.ts';
import { LeftOutError, NotATrackError, type ReadOptions } from '../../formats/points/layout.ts';
import { LabelsFileError, openTrackFiles } from '../../formats/points/track-files.ts';
import type { Context } from '../context.ts';
import { FileReader, type ReadFile } from './read-file.ts';
import type { Spill } from './spill.ts';

/** A file, folder or pipe, or `-` for standard input. `name` stands for it in messages, where its path would mean nothing to the user. */
export interface Input {
  readonly path: string;
  readonly name?: string;
}

export interface FoundFile {
  readonly file: InputFile;
  /** It was not named by the user, so it may be about something else. */
  readonly isFromFolder: boolean;
  /** Set if it can be read only once. */
  readonly openPipe?: () => Readable;
}

export interface ReadInputs {
  readonly files: readonly ReadFile[];
  readonly notices: readonly string[];
}

/** A disk that has not cached a folder's files serves many requests at once much faster than one by one. */
const HEADS_AHEAD = 16;

interface PassedOver {
  readonly name: string;
  readonly error: NotATrackError;
}

function foundPipe(name: string, openPipe: () => Readable): FoundFile {
  return { file: { name, diskBytes: 0, stream: openPipe }, isFromFolder: false, openPipe };
}

export async function findFiles(inputs: readonly (Input | FoundFile)[]): Promise<FoundFile[]> {
  const found = inputs.map(async (input): Promise<FoundFile[]> => {
    if ('file' in input) return [input];
    const { path, name = path.replaceAll(sep, '/') } = input;
    try {
      if (path === '-') return [foundPipe('stdin', () => process.stdin)];
      const entry = await stat(path);
      if (!entry.isFile() && !entry.isDirectory()) return [foundPipe(name, () => createReadStream(path))];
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

/** Exports of one app often have one name, so the tracks of different people could be joined unawares. */
function sharedNameNotices(files: readonly ReadFile[]): string[] {
  const foldersOfName = new Map<string, Set<string>>();
  for (const { file, layout } of files) {
    const { participant, fields } = layout;
    if (fields.participant !== undefined || !posix.basename(file.name).startsWith(`${participant}.`)) continue;
    foldersOfName.set(participant, (foldersOfName.get(participant) ?? new Set()).add(posix.dirname(file.name)));
  }
  const shared = [...foldersOfName].filter(([, folders]) => folders.size > 1).map(([name]) => quoted(name));
  if (shared.length === 0) return [];
  return [
    `Files of one name in different folders were read as one participant: ${listed(shared)}. ` +
      'If they are of different people, give each a name of its own.',
  ];
}

function summarise(files: readonly ReadFile[], passedOver: PassedOver[], options: ReadOptions): ReadInputs {
  const labelsNames = new Set(files.map(({ labelsName }) => labelsName));
  const skipped = passedOver
    .filter(({ name }) => !labelsNames.has(posix.normalize(name)))
    .sort((a, b) => (a.name < b.name ? -1 : 1));
  if (files.length === 0) throw aboutFile(skipped[0].name, skipped[0].error);
  checkWhole(files, options);
  const namesOf = (isLeftOut: boolean): string[] =>
    skipped.filter(({ error }) => error instanceof LeftOutError === isLeftOut).map(({ name }) => name);
  const [leftOut, trackless] = [namesOf(true), namesOf(false)];
  const skipping = [
    leftOut.length > 0 && `Left out ${counted(leftOut.length, 'file')}: ${listed(leftOut)}.`,
    trackless.length > 0 && `Passed over ${counted(trackless.length, 'file')} with no track: ${listed(trackless)}.`,
  ].filter((notice) => notice !== false);
  return { files, notices: [...skipping, ...sharedNameNotices(files), ...gatherNotices(files)] };
}

export function mayPassOver(error: unknown, content: Content, { strict }: ReadOptions): error is NotATrackError {
  if (error instanceof LabelsFileError || error instanceof LeftOutError) return true;
  return error instanceof NotATrackError && content.isAmongOthers && !strict;
}

async function withPipesSpooled(
  found: readonly FoundFile[],
  putAside: PutAside,
  signal: AbortSignal,
): Promise<FoundFile[]> {
  return Promise.all(
    found.map(async (one): Promise<FoundFile> => {
      if (one.openPipe === undefined) return one;
      const { name } = one.file;
      try {
        return { file: await spooledFile(name, addAbortSignal(signal, one.openPipe()), putAside), isFromFolder: false };
      } catch (error) {
        throw signal.aborted ? signal.reason : aboutFile(name, error);
      }
    }),
  );
}

/** What the files give is kept in `spill`, so they can be read again only while that is open. */
export async function readInputs(
  context: Context,
  given: readonly FoundFile[],
  options: ReadOptions,
  spill: Spill,
): Promise<ReadInputs> {
  // One bad file ends the import, so the files being read beside it stop too.
  const failure = new AbortController();
  const signal = AbortSignal.any([context.signal, failure.signal]);
  const putAside: PutAside = (bytes: Uint8Array): ReturnType<PutAside> => {
    signal.throwIfAborted();
    return spill.put(bytes);
  };
  const found = await withPipesSpooled(given, putAside, signal);
  const totalBytes = found.reduce((sum, { file }) => sum + file.diskBytes, 0);
  let doneBytes = 0;
  const meter: Meter = (bytes: number): void => {
    signal.throwIfAborted();
    doneBytes += bytes;
    context.progress.update('Reading', Math.round(doneBytes), totalBytes);
  };
  const reader = new FileReader({ ...context, signal }, options, spill);
  const trajectories = new Trajectories(options);
  const passedOver: PassedOver[] = [];

  async function* contents(): AsyncGenerator<Content> {
    const open = ({ file, isFromFolder }: FoundFile): Promise<Content> =>
      contentOf(file, new Workspace(file.diskBytes, putAside, meter), isFromFolder);
    for await (const content of mapAhead(found, HEADS_AHEAD, open)) yield* unpack(content);
  }
  const readOne = async (content: Content): Promise<ReadFile[]> => {
    let { name } = content.file;
    try {
      const files: ReadFile[] = [];
      for (const track of await openTrackFiles(content, options, trajectories)) {
        name = track.file.name;
        files.push(await reader.read(track, meter));
      }
      return files;
    } catch (error) {
      if (mayPassOver(error, content, options)) {
        passedOver.push({ name, error });
        return [];
      }
      failure.abort(aboutFile(name, error));
      throw signal.reason;
    }
  };
  const files = await collect(mapAhead(contents(), 4 * context.services.threads.count, readOne));
  return summarise(files.flat(), passedOver, options);
}
