/** The first pass of an import, over all that the user named. */
import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { posix, sep } from 'node:path';
import { addAbortSignal, type Readable } from 'node:stream';
import { collect, mapAhead } from '../../core/concurrency.ts';
import { UserError } from '../../core/errors.ts';
import { counted, listed } from '../../core/wording.ts';
import type { Meter } from '../../formats/byte-reader.ts';
import { filesUnder } from '../../formats/input/find-files.ts';
import { aboutFile, diskFile, type InputFile } from '../../formats/input/input-file.ts';
import {
  CompanionFileError,
  type LaidOutFile,
  LeftOutError,
  OtherCommandError,
  UnrelatedFileError,
} from '../../formats/input/lay-out.ts';
import { type Content, contentOf, unpack } from '../../formats/input/unpack.ts';
import { type PutAside, spooledFile, Workspace } from '../../formats/input/workspace.ts';
import type { Context } from '../context.ts';
import type { BlockResult } from './read-block.ts';
import { FileReader, type ReadFile, type Reading } from './read-file.ts';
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

/** How the files of one kind of import are opened and read. */
export interface InputKind<File extends LaidOutFile, Block extends BlockResult> extends Reading<File['layout'], Block> {
  /** What a file that is passed over lacks, as in "with no track". */
  readonly subject: string;
  /** The tables of a file that is no archive. */
  open(content: Content): Promise<readonly File[]>;
  /** The names of other files that went into this one. */
  companionsOf(file: File): readonly string[];
  /** Notices about the files as a whole. Throws if they cannot be imported. */
  review(files: readonly ReadFile<File, Block>[]): string[];
}

export interface ReadInputs<File extends ReadFile = ReadFile> {
  readonly files: readonly File[];
  readonly notices: readonly string[];
}

/** A disk that has not cached a folder's files serves many requests at once much faster than one by one. */
const HEADS_AHEAD = 16;

interface PassedOver {
  readonly name: string;
  readonly error: UnrelatedFileError;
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
  const filesOfNotice = new Map<string, Set<string>>();
  for (const { notices, file } of files) {
    for (const notice of notices) filesOfNotice.set(notice, (filesOfNotice.get(notice) ?? new Set()).add(file.name));
  }
  const count = new Set(files.map(({ file }) => file.name)).size;
  return Array.from(filesOfNotice, ([notice, names]) =>
    names.size === count ? notice : `${listed([...names], 3)}: ${notice}`,
  );
}

/** Why no file could be read. Of an archive or folder, a file that is meant for another command says most. */
function nothingRead(skipped: readonly PassedOver[]): unknown {
  const { name, error } = skipped.find(({ error }) => error instanceof OtherCommandError) ?? skipped[0];
  return aboutFile(name, error);
}

function summarise<File extends LaidOutFile, Block extends BlockResult>(
  files: readonly ReadFile<File, Block>[],
  passedOver: PassedOver[],
  kind: InputKind<File, Block>,
): ReadInputs<ReadFile<File, Block>> {
  const companions = new Set(files.flatMap((file) => kind.companionsOf(file)));
  const skipped = passedOver
    .filter(({ name }) => !companions.has(posix.normalize(name)))
    .sort((a, b) => (a.name < b.name ? -1 : 1));
  if (files.length === 0) throw nothingRead(skipped);
  const namesOf = (isLeftOut: boolean): string[] =>
    skipped.filter(({ error }) => error instanceof LeftOutError === isLeftOut).map(({ name }) => name);
  const [leftOut, unrelated] = [namesOf(true), namesOf(false)];
  const skipping = [
    leftOut.length > 0 && `Left out ${counted(leftOut.length, 'file')}: ${listed(leftOut)}.`,
    unrelated.length > 0 &&
      `Passed over ${counted(unrelated.length, 'file')} with no ${kind.subject}: ${listed(unrelated)}.`,
  ].filter((notice) => notice !== false);
  return { files, notices: [...skipping, ...kind.review(files), ...gatherNotices(files)] };
}

export function mayPassOver(error: unknown, content: Content, isStrict: boolean): error is UnrelatedFileError {
  if (error instanceof CompanionFileError || error instanceof LeftOutError) return true;
  return error instanceof UnrelatedFileError && content.isAmongOthers && !isStrict;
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
export async function readInputs<File extends LaidOutFile, Block extends BlockResult>(
  context: Context,
  given: readonly FoundFile[],
  kind: InputKind<File, Block>,
  spill: Spill,
): Promise<ReadInputs<ReadFile<File, Block>>> {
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
  const reader = new FileReader<File, Block>({ ...context, signal }, kind, spill);
  const passedOver: PassedOver[] = [];

  async function* contents(): AsyncGenerator<Content> {
    const open = ({ file, isFromFolder }: FoundFile): Promise<Content> =>
      contentOf(file, new Workspace(file.diskBytes, putAside, meter), isFromFolder);
    for await (const content of mapAhead(found, HEADS_AHEAD, open)) yield* unpack(content);
  }
  const readOne = async (content: Content): Promise<ReadFile<File, Block>[]> => {
    let { name } = content.file;
    try {
      const files: ReadFile<File, Block>[] = [];
      for (const table of await kind.open(content)) {
        name = table.file.name;
        files.push(await reader.read(table, meter));
      }
      return files;
    } catch (error) {
      if (mayPassOver(error, content, kind.isStrict)) {
        passedOver.push({ name, error });
        return [];
      }
      failure.abort(aboutFile(name, error));
      throw signal.reason;
    }
  };
  const files = await collect(mapAhead(contents(), 4 * context.services.threads.count, readOne));
  return summarise(files.flat(), passedOver, kind);
}
