/** Takes zip and gzip off whatever is inside them. */
import { LIMITS, overLimit } from '../limits.ts';
import { isClutter } from './find-files.ts';
import { gunzipped, isGzip } from './gzip.ts';
import { aboutFile, HEAD_BYTES, type InputFile, readHead } from './input-file.ts';
import type { Workspace } from './workspace.ts';
import type { ZipEntries } from './zip.ts';

/** A file that is no archive, or an archive with no files. */
export interface Content {
  readonly file: InputFile;
  readonly head: Buffer;
  readonly workspace: Workspace;
  /** It was found in a folder or an archive, so it may be about something else. */
  readonly isAmongOthers: boolean;
  /** Set for a zip that is one document, such as a workbook, or that has no files. */
  readonly parts?: ZipEntries;
}

function isZip(head: Buffer): boolean {
  return ['504b0304', '504b0506'].includes(head.toString('hex', 0, 4));
}

function isDocument(entries: ZipEntries): boolean {
  return entries.has('[Content_Types].xml') || (entries.has('mimetype') && entries.has('content.xml'));
}

/** The files inside `file`, in order of name, or else itself. Errors name the file that they are about. */
export async function* unpack(
  file: InputFile,
  workspace: Workspace,
  isAmongOthers: boolean,
  depth: number = 0,
): AsyncGenerator<Content> {
  try {
    const content = { file, head: await readHead(file, HEAD_BYTES), workspace, isAmongOthers };
    const parts = isZip(content.head) ? await (await import('./zip.ts')).zipEntries(file, workspace) : undefined;
    const paths = [...(parts?.keys() ?? [])].filter((path) => !path.split('/').some(isClutter)).sort();
    if (parts === undefined ? !isGzip(content.head) : paths.length === 0 || isDocument(parts)) {
      yield { ...content, parts };
      return;
    }
    if (depth === LIMITS.archiveDepth) throw overLimit('it is packed deeper', LIMITS.archiveDepth, 'archives');
    if (parts === undefined) yield* unpack(gunzipped(file, workspace), workspace, isAmongOthers, depth + 1);
    for (const path of paths) yield* unpack(parts?.get(path) as InputFile, workspace, true, depth + 1);
  } catch (error) {
    throw aboutFile(file.name, error);
  }
}
