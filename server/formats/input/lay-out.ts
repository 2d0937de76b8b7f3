/** The steps from a file's first bytes to its layout that are the same whatever its rows are about. */
import { createHash } from 'node:crypto';
import { UserError } from '../../core/errors.ts';
import type { DecimalMark } from '../cells/number.ts';
import { rowTooLong } from '../csv/blocks.ts';
import { isLineEnd } from '../csv/record.ts';
import type { Dialect } from '../csv/row-scanner.ts';
import { LIMITS } from '../limits.ts';
import { HEAD_BYTES, type InputFile, readHead } from './input-file.ts';
import type { OpenTable } from './tables.ts';
import { markLength } from './text-encoding.ts';

export interface TableLayout {
  readonly dialect: Dialect;
  readonly decimalMark: DecimalMark;
  readonly headers: readonly string[];
  readonly dataOffset: number;
  readonly linesBeforeData: number;
}

/** A table, ready to be read. */
export interface LaidOutFile<Layout extends TableLayout = TableLayout> {
  readonly file: InputFile;
  readonly layout: Layout;
  /** Tells files apart by their first bytes, however they are named or packed. */
  readonly fingerprint: string;
  /** What was assumed or left out in opening it. */
  readonly notices?: readonly string[];
}

/** A file that is about something else. In a folder or an archive it is passed over, with a notice. */
export class UnrelatedFileError extends UserError {
  constructor(message: string) {
    super('bad-input', message);
  }
}

/** A file that goes with others, such as their labels. Meeting it is no failure even if the user named it. */
export class CompanionFileError extends UnrelatedFileError {}

/** Points given to the import of motion data, or the other way round. */
export class OtherCommandError extends UnrelatedFileError {}

export class LeftOutError extends UnrelatedFileError {
  constructor() {
    super('it was left out.');
  }
}

/** Room for the rows above the header, the header and a first row, if they are very long. */
const LONG_HEAD_BYTES = 4 * LIMITS.rowBytes;

/** A file's name without its folders and extension. */
export function stemOf(name: string): string {
  return name
    .replace(/^.*\//, '')
    .replace(/\.gz$/i, '')
    .replace(/(?<=.)\.[a-z]\w{0,7}$/i, '');
}

/** The participant of rows that name none: the folders of Spark's or OwnTracks' layout, or else the file's name. */
export function participantOf(name: string): string {
  const partition = /(?:^|\/)(?:id|nid|participant)=([^/]+)\/[^/]+$/.exec(name)?.[1];
  if (partition !== undefined)
    return partition.replace(/%([0-7][\dA-F])/g, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16)));
  return /(?:^|\/)rec\/([^/]+\/[^/]+)\/\d{4}-\d\d\.rec(?:\.gz)?$/.exec(name)?.[1] ?? stemOf(name);
}

export function fingerprintOf(head: Buffer): string {
  return createHash('sha256').update(head).digest('base64url').slice(0, 22);
}

async function firstLines(file: InputFile, head: Buffer): Promise<Buffer> {
  if (head.length < HEAD_BYTES) return head;
  const isEnough = head.filter(isLineEnd).length > LIMITS.leadingRows / 4;
  const bytes = isEnough ? head : await readHead(file, LONG_HEAD_BYTES);
  if (!isEnough && bytes.length < LONG_HEAD_BYTES) return bytes;
  const end = bytes.findLastIndex(isLineEnd);
  if (end < 0) throw rowTooLong();
  return bytes.subarray(0, end + 1);
}

/** `detect` is given whole lines from the table's start, and gives a layout for each way in which it is to be read. */
export async function layOut<Layout extends TableLayout>(
  { file, head, addedLines }: OpenTable,
  detect: (lines: Buffer) => readonly Layout[],
): Promise<LaidOutFile<Layout>[]> {
  const marks = markLength(head);
  const lines = (await firstLines(file, head)).subarray(marks);
  if (lines.every((byte) => byte <= 32)) throw new UnrelatedFileError('it is empty.');
  if (addedLines > 0 && lines.filter(isLineEnd).length <= addedLines) throw new UnrelatedFileError('it has no rows.');
  return detect(lines).map((layout) => {
    if (layout.dataOffset === lines.length && head.length < HEAD_BYTES)
      throw new UnrelatedFileError('it has a header and no rows.');
    const placed = { dataOffset: layout.dataOffset + marks, linesBeforeData: layout.linesBeforeData - addedLines };
    return { file, layout: { ...layout, ...placed }, fingerprint: fingerprintOf(head) };
  });
}

/** Every sheet that `open` accepts. If it accepts none, the error is that of the sheet that came closest. */
export async function openSheets<File extends LaidOutFile>(
  sheets: readonly OpenTable[],
  open: (sheet: OpenTable) => Promise<readonly File[]>,
): Promise<{ readonly opened: File; readonly sheet?: string }[]> {
  const opened: { readonly file: File; readonly sheet?: string }[] = [];
  const failed: { readonly error: UserError; readonly table: OpenTable }[] = [];
  for (const table of sheets) {
    try {
      for (const file of await open(table)) opened.push({ file, sheet: table.sheet });
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      failed.push({ error, table });
    }
  }
  failed.sort((a, b) => b.table.head.length - a.table.head.length);
  const faulty = failed.filter(({ error }) => !(error instanceof UnrelatedFileError));
  if (opened.length === 0) throw (faulty[0] ?? failed[0]).error;
  const notices = faulty.map(({ table, error }) => `Passed over the sheet ${table.file.name}: ${error.message}`);
  return opened.map(({ file, sheet }) => ({
    opened: { ...file, notices: [...(file.notices ?? []), ...notices] },
    sheet,
  }));
}
