import { posix } from 'node:path';
import { UserError } from '../../core/errors.ts';
import { quoted } from '../../core/wording.ts';
import { HEAD_BYTES, type InputFile, readHead } from '../input/input-file.ts';
import { type TableFile, tableOfRows } from '../input/rows-to-csv.ts';
import { asUtf8 } from '../input/text-encoding.ts';
import type { Workspace } from '../input/workspace.ts';
import { type Attributes, localName, visitXml, type XmlVisitor } from '../input/xml.ts';
import type { ZipEntries } from '../input/zip.ts';
import { LIMITS, overLimit } from '../limits.ts';
import { type Shown, shownByBuiltIn, shownByCode } from './number-formats.ts';
import { isStringText, sheetRows } from './sheet-rows.ts';

export interface Sheet extends TableFile {
  readonly sheet: string;
}

interface Link {
  readonly id?: string;
  /** The last word of its type, such as `worksheet`. */
  readonly kind: string;
  readonly path: string;
}

/** The XML files in a workbook's zip. */
class Parts {
  private readonly entries: ZipEntries;
  private readonly workspace: Workspace;

  constructor(entries: ZipEntries, workspace: Workspace) {
    this.entries = new Map(Array.from(entries, ([path, file]) => [path.toLowerCase(), file]));
    this.workspace = workspace;
  }

  async *stream(path: string): AsyncGenerator<Uint8Array> {
    const file: InputFile | undefined = this.entries.get(path.toLowerCase());
    if (file === undefined) throw new UserError('bad-input', `the workbook lacks its part ${quoted(path)}.`);
    yield* asUtf8(file, await readHead(file, HEAD_BYTES), undefined).stream(this.workspace.meter);
  }

  /** Visits a part whose contents stay in memory, if there is one. */
  async hold(path: string | undefined, { open, close }: XmlVisitor): Promise<void> {
    if (path === undefined || !this.entries.has(path.toLowerCase())) return;
    const pieces = this.stream(path);
    let elements = 0;
    async function* limited(): AsyncGenerator<Uint8Array> {
      let size = 0;
      for await (const piece of pieces) {
        size += piece.length;
        if (size > LIMITS.heldBytes) throw overLimit(`its part ${path} is longer`, LIMITS.heldBytes, 'bytes');
        if (elements > LIMITS.heldItems) throw overLimit(`its part ${path} has more`, LIMITS.heldItems, 'items');
        yield piece;
      }
    }
    const counting = (names: readonly string[], attributes: Attributes): void => {
      if (names[names.length - 1] !== 't') elements++;
      open?.(names, attributes);
    };
    await visitXml(limited(), { open: counting, close });
  }

  async linksOf(path: string): Promise<Link[]> {
    const links: Link[] = [];
    const folder = posix.dirname(path);
    await this.hold(posix.join(folder, '_rels', `${posix.basename(path)}.rels`), {
      open(_: readonly string[], { Id: id, Type: type = '', Target: target }: Attributes): void {
        if (target) links.push({ id, kind: posix.basename(type), path: posix.resolve('/', folder, target).slice(1) });
      },
    });
    return links;
  }
}

async function readStrings(parts: Parts, path: string | undefined): Promise<string[]> {
  const strings: string[] = [];
  await parts.hold(path, {
    open: (names: readonly string[]): void => void (names.length === 2 && strings.push('')),
    close(names: readonly string[], text: string): void {
      if (names.length > 2 && isStringText(names)) strings[strings.length - 1] += text;
    },
  });
  return strings;
}

async function readStyles(parts: Parts, path: string | undefined): Promise<Shown[]> {
  const custom = new Map<number, Shown>();
  const ids: number[] = [];
  await parts.hold(path, {
    open(names: readonly string[], { numFmtId, formatCode = '' }: Attributes): void {
      if (names.length === 3 && names[1] === 'numFmts') custom.set(Number(numFmtId), shownByCode(formatCode));
      if (names.length === 3 && names[1] === 'cellXfs') ids.push(Number(numFmtId));
    },
  });
  return ids.map((id) => custom.get(id) ?? shownByBuiltIn(id));
}

/** Each sheet as a table; none if the zip is no xlsx workbook. One of several has `#` and its name after the file's. */
export async function readSheets(file: InputFile, entries: ZipEntries, workspace: Workspace): Promise<Sheet[]> {
  const parts = new Parts(entries, workspace);
  const main = (await parts.linksOf('')).find(({ kind }) => kind === 'officeDocument')?.path ?? 'xl/workbook.xml';
  const links = await parts.linksOf(main);
  const sheetPaths = new Map(links.filter(({ kind }) => kind === 'worksheet').map(({ id, path }) => [id, path]));
  if (sheetPaths.size === 0 || main.endsWith('.bin')) return [];

  const sheetNames = new Map<string, string>();
  let countsFrom1904 = false;
  await parts.hold(main, {
    open(names: readonly string[], attributes: Attributes): void {
      if (names[1] === 'workbookPr') countsFrom1904 ||= /^(1|true)$/.test(attributes.date1904 ?? '');
      const path = sheetPaths.get(Object.entries(attributes).find(([name]) => localName(name) === 'id')?.[1]);
      if (names[2] === 'sheet' && path !== undefined) sheetNames.set(path, attributes.name ?? path);
    },
  });
  const pathOf = (kind: string): string | undefined => links.find((link) => link.kind === kind)?.path;
  const strings = await readStrings(parts, pathOf('sharedStrings'));
  const shared = { strings, styles: await readStyles(parts, pathOf('styles')), countsFrom1904 };
  const sheets: Sheet[] = [];
  for (const [path, sheet] of sheetNames) {
    const source = { ...file, name: sheetNames.size > 1 ? `${file.name}#${sheet}` : file.name };
    sheets.push({ ...(await tableOfRows(source, sheetRows(parts.stream(path), shared), workspace)), sheet });
  }
  return sheets;
}
