/** Takes zip and gzip off whatever is inside them. */
import { LIMITS, overLimit } from '../limits.ts';
import { isClutter } from './find-files.ts';
import { giveWay } from './give-way.ts';
import { gunzipped, isGzip } from './gzip.ts';
import { aboutFile, HEAD_BYTES, type InputFile, readHead } from './input-file.ts';
import type { Workspace } from './workspace.ts';
import type { ZipEntries } from './zip.ts';

/** A file and its first bytes. */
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

export async function contentOf(file: InputFile, workspace: Workspace, isAmongOthers: boolean): Promise<Content> {
  await giveWay();
  try {
    return { file, head: await readHead(file, HEAD_BYTES), workspace, isAmongOthers };
  } catch (error) {
    throw aboutFile(file.name, error);
  }
}

/** The files inside a file, in order of name, or else itself. Errors name the file that they are about. */
export async function* unpack(content: Content, depth: number = 0): AsyncGenerator<Content> {
  const { file, head, workspace, isAmongOthers } = content;
  try {
    const parts = isZip(head) ? await (await import('./zip.ts')).zipEntries(file, workspace) : undefined;
    const paths = [...(parts?.keys() ?? [])].filter((path) => !path.split('/').some(isClutter)).sort();
    if (parts === undefined ? !isGzip(head) : paths.length === 0 || isDocument(parts)) {
      yield { ...content, parts };
      return;
    }
    if (depth === LIMITS.archiveDepth) throw overLimit('it is packed deeper', LIMITS.archiveDepth, 'archives');
    const inner =
      parts === undefined ? [gunzipped(file, workspace)] : paths.map((path) => parts.get(path) as InputFile);
    for (const one of inner)
      yield* unpack(await contentOf(one, workspace, isAmongOthers || parts !== undefined), depth + 1);
  } catch (error) {
    throw aboutFile(file.name, error);
  }
}
