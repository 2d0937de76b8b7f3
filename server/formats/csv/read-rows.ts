import type { Column, Table } from '../../core/table.ts';
import { decodeText } from '../cells/text.ts';
import { LIMITS } from '../limits.ts';
import { RecordSplitter } from './record.ts';
import { BATCH_ROWS, type Cells, type Dialect, RowScanner, type WantedField } from './row-scanner.ts';

/** The rows being read, for a column reader to look at and to find fault with. */
export interface Batch {
  readonly rows: number;
  /** For each row, the lines of the block before it. */
  readonly rowLines: Uint32Array;
  /** The first fault found in a row is its reason. */
  reject(row: number, reason: string): void;
  isRejected(row: number): boolean;
  /** What the readers before this one made of these rows. */
  valuesOf(column: string): Float64Array;
}

/** Turns the cells of some fields into one column. */
export interface ColumnReader {
  readonly column: string;
  readonly fields: readonly WantedField[];
  /** Grows as rows are read, for a column of text. */
  readonly texts?: readonly string[];
  read(cells: readonly Cells[], target: Float64Array, batch: Batch): void;
}

export interface Reject {
  /** The lines before it in its block, until the block's place in the file is known. */
  readonly line: number;
  readonly reason: string;
  readonly text: string;
}

export interface RowFormat {
  readonly dialect: Dialect;
  readonly readers: readonly ColumnReader[];
  /** Whether a row that could not be read is no data at all, such as a blank row or the header again. */
  isFiller(cells: readonly string[]): boolean;
}

export interface BlockRows {
  /** Valid until the thread reads its next block. */
  readonly table: Table;
  readonly rejects: Reject[];
  readonly lines: number;
}

// Columns are built in memory that the thread keeps: fresh pages for every block cost more than filling them.
const columnSpaces: Float64Array[] = [];

function spaceFor(index: number, filled: number): Float64Array {
  const space = columnSpaces[index] ?? new Float64Array(0);
  if (filled + BATCH_ROWS <= space.length) return space;
  columnSpaces[index] = new Float64Array(2 * (filled + BATCH_ROWS));
  columnSpaces[index].set(space.subarray(0, filled));
  return columnSpaces[index];
}

function closeGaps(values: Float64Array, badRows: readonly number[]): void {
  badRows.forEach((row, gaps) => {
    values.copyWithin(row - gaps, row + 1, badRows[gaps + 1] ?? values.length);
  });
}

/** Reads a block of whole CSV records into columns. Each row ends up in the table or in the rejects, or is filler. */
export function readRows(block: Uint8Array, format: RowFormat, usesKernel: boolean = true): BlockRows {
  const { dialect, readers } = format;
  const scanner = new RowScanner(
    block,
    dialect,
    readers.flatMap((reader) => reader.fields),
    usesKernel,
  );
  const { faults, rowLines } = scanner;
  const unclaimed = [...scanner.cells];
  const cellsOfReader = readers.map((reader) => unclaimed.splice(0, reader.fields.length));
  const splitter = new RecordSplitter(dialect.delimiter);
  const rejects: Reject[] = [];
  let filled = 0;

  for (let rows = scanner.nextBatch(); rows > 0; rows = scanner.nextBatch()) {
    const targets = readers.map((_, index) => spaceFor(index, filled).subarray(filled, filled + rows));
    const batch: Batch = {
      rows,
      rowLines,
      reject: (row: number, reason: string): void => void (faults.has(row) || faults.set(row, reason)),
      isRejected: (row: number): boolean => faults.has(row),
      valuesOf: (column: string): Float64Array => targets[readers.findIndex((reader) => reader.column === column)],
    };
    for (const [index, reader] of readers.entries()) reader.read(cellsOfReader[index], targets[index], batch);

    const badRows = [...faults.keys()].sort((a, b) => a - b);
    for (const row of badRows) {
      const bytes = scanner.rowBytes(row);
      splitter.split(bytes, 0, bytes.length);
      if (format.isFiller(splitter.texts(bytes, decodeText))) continue;
      const text = decodeText(bytes).slice(0, LIMITS.rejectTextLength).toWellFormed();
      rejects.push({ line: rowLines[row], reason: faults.get(row) as string, text });
    }
    for (const target of targets) closeGaps(target, badRows);
    filled += rows - badRows.length;
  }

  const columns = new Map<string, Column>();
  for (const [index, { column, texts }] of readers.entries()) {
    columns.set(column, { values: spaceFor(index, filled).subarray(0, filled), texts });
  }
  return { table: { rows: filled, columns }, rejects, lines: scanner.lines };
}
