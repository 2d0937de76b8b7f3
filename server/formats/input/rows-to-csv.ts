/** Presents the rows of any format as CSV, a line for each, so that one reader serves all formats. */
import { guardFormula } from '../cells/text.ts';
import { rowTooLong } from '../csv/blocks.ts';
import type { Reject } from '../csv/read-rows.ts';
import { LIMITS, overLimit } from '../limits.ts';
import { giveWay } from './give-way.ts';
import type { InputFile } from './input-file.ts';
import { PIECE_BYTES } from './seekable.ts';
import type { PutAside, Workspace } from './workspace.ts';

/** A table in UTF-8. */
export interface TableFile {
  readonly file: InputFile;
  /** Lines at its start that converting it added, and that line numbers leave out. */
  readonly addedLines: number;
}

/** Stands for a record that has no cells to give. It becomes a reject. */
export class BadRecord {
  readonly reason: string;
  readonly text: string;

  constructor(reason: string, source: unknown) {
    this.reason = reason;
    this.text = textOf(source).slice(0, LIMITS.rejectTextLength / 4);
  }
}

/** Values by column name. With none, it is a blank line. */
export type NamedRow = Readonly<Record<string, unknown>> | BadRecord;
export type Batches<Row> = AsyncIterable<Iterable<Row>>;

/** Spares the reader guessing the delimiter. */
export const SEPARATOR_LINE = 'sep=,\n';
const BAD_RECORD_MARK = '\u001f';

function textOf(value: unknown): string {
  if (typeof value !== 'object' || value === null) return String(value ?? '');
  return JSON.stringify(value, (_, part) => (typeof part === 'bigint' ? String(part) : part));
}

/** A line end becomes a space, so that lines count rows. */
export function csvCell(value: unknown): string {
  if (typeof value === 'number') return String(value);
  const text = textOf(value);
  if (!/[",\r\n']/.test(text)) return text;
  // The reader takes a guarding apostrophe off, so one that belongs to the text needs a second.
  const guarded = text.startsWith("'") ? guardFormula(text) : text;
  return `"${guarded.replaceAll('"', '""').replace(/\r\n?|\n/g, ' ')}"`;
}

export function csvLine(cells: readonly unknown[]): string {
  let line = csvCell(cells[0]);
  for (let field = 1; field < cells.length; field++) {
    line += `,${csvCell(cells[field])}`;
    if (line.length > LIMITS.rowBytes) break;
  }
  if (line.length > LIMITS.rowBytes) throw rowTooLong();
  return `${line}\n`;
}

/** Gives the reject of a `BadRecord` its own reason and text. */
export function restoreBadRecord(reject: Reject): Reject {
  if (!reject.text.startsWith(`"${BAD_RECORD_MARK}`)) return reject;
  const [, reason, text = ''] = reject.text.replace(/",*$/, '').replaceAll('""', '"').split(BAD_RECORD_MARK);
  return { line: reject.line, reason, text };
}

interface Part {
  readonly width: number;
  readonly lines: number;
  readonly size: number;
  readonly copy: Awaited<ReturnType<PutAside>>;
}

async function putRowsAside(batches: Batches<readonly unknown[]>, workspace: Workspace): Promise<Part[]> {
  const parts: Part[] = [];
  let [text, width, lines] = ['', 1, 0];
  const flush = async (): Promise<void> => {
    const bytes = new TextEncoder().encode(text);
    workspace.addUnpacked(bytes.length);
    parts.push({ width, lines, size: bytes.length, copy: await workspace.putAside(bytes) });
    [text, lines] = ['', 0];
    await giveWay();
  };
  let rowsLeft = workspace.enoughRows;
  for await (const rows of batches) {
    for (const cells of rows) {
      if (rowsLeft-- <= 0) break;
      if (cells.length > LIMITS.columns) throw overLimit('it has more', LIMITS.columns, 'columns');
      if (cells.length > width || text.length > PIECE_BYTES || lines === 4096) await flush();
      width = Math.max(width, cells.length);
      const isShort = cells.length > 0 && cells.length < width;
      text += isShort ? `${csvLine(cells).slice(0, -1)}${','.repeat(width - cells.length)}\n` : csvLine(cells);
      lines++;
    }
    if (rowsLeft <= 0) break;
  }
  await flush();
  return parts;
}

/**
 * Converts a document once, since its columns are known only at its end. Rows that came before the widest are filled
 * up as they are read.
 */
export async function tableOfRows(
  source: InputFile,
  batches: Batches<readonly unknown[]>,
  workspace: Workspace,
  headerOf?: () => readonly string[],
): Promise<TableFile> {
  const parts = await putRowsAside(batches, workspace);
  const { width } = parts[parts.length - 1];
  workspace.addUnpacked(parts.reduce((sum, part) => sum + part.lines * (width - part.width), 0));
  const start = Buffer.from(SEPARATOR_LINE + (headerOf === undefined ? '' : csvLine(headerOf())));
  return { file: replayed(source.name, source.diskBytes, start, parts), addedLines: headerOf === undefined ? 1 : 2 };
}

/** Made apart from `tableOfRows`, so that it does not keep the document's reader alive. */
function replayed(name: string, diskBytes: number, start: Buffer, parts: readonly Part[]): InputFile {
  async function* stream(): AsyncGenerator<Uint8Array> {
    yield start;
    for (const { width, size, copy } of parts) {
      await giveWay();
      const bytes = Buffer.allocUnsafe(size);
      copy(0, size, bytes);
      const filling = ','.repeat(parts[parts.length - 1].width - width);
      yield filling === '' ? bytes : Buffer.from(bytes.toString().replace(/(?<=[^\n])\n/g, `${filling}\n`));
    }
  }
  return { name, diskBytes, stream };
}

export interface NamedTable extends TableFile {
  /** None if it has no good row. */
  readonly headers: readonly string[];
  readonly firstBadRecord?: BadRecord;
}

/** The same for records that name their values: each name that any record has becomes a column. */
export async function tableOfRecords(
  source: InputFile,
  batches: Batches<NamedRow>,
  workspace: Workspace,
): Promise<NamedTable> {
  const fields = new Map<string, number>();
  let firstBadRecord: BadRecord | undefined;
  function* cellsOf(rows: Iterable<NamedRow>): Generator<unknown[]> {
    for (const row of rows) {
      const cells: unknown[] = [];
      if (row instanceof BadRecord) {
        firstBadRecord ??= row;
        // The comma has it quoted.
        cells.push(['', row.reason, row.text.replaceAll(BAD_RECORD_MARK, ' '), ','].join(BAD_RECORD_MARK));
      } else {
        for (const name in row) {
          if (row[name] === undefined) continue;
          if (!fields.has(name)) fields.set(name, fields.size);
          cells[fields.get(name) as number] = row[name];
        }
      }
      yield cells;
    }
  }
  async function* rows(): Batches<unknown[]> {
    for await (const batch of batches) yield cellsOf(batch);
  }
  const table = await tableOfRows(source, rows(), workspace, () => [...fields.keys()]);
  return { ...table, headers: [...fields.keys()], firstBadRecord };
}
