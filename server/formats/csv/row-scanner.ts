import { Kernel } from '../kernels/kernel.ts';
import { LIMITS } from '../limits.ts';
import { rowTooLong } from './blocks.ts';
import { isLineEnd, LINE_FEED, RecordSplitter } from './record.ts';

/** How a file writes its rows. Characters are given as bytes. */
export interface Dialect {
  readonly delimiter: number;
  readonly decimalMark: number;
  readonly fieldCount: number;
}

export interface WantedField {
  readonly field: number;
  readonly isNumber: boolean;
  /** A cell of 16 bytes or more, too long for a double, then has a rounded thousandth of its number as its value. */
  readonly inThousands?: boolean;
  /** A row that ends before this field is bad, however few fields it lacks. */
  readonly isRequired: boolean;
}

/** One field of a batch of rows. */
export interface Cells {
  readonly bytes: Buffer;
  readonly starts: Uint32Array;
  readonly ends: Uint32Array;
  /** A number's value, or NaN if its text must be read. For text, 1 if it is known to equal the cell above. */
  readonly values: Float64Array;
}

export const BATCH_ROWS = 2048;
const CELL_BYTES = 16;
const POWERS_OF_TEN = Array.from({ length: 23 }, (_, exponent) => Number(`1e${exponent}`));
/** The kernel reads 64 bytes at a time, past the last row. */
const SLACK_BYTES = 128;
/** Some programs leave out empty cells at the end of a row. A row that lacks more was cut off. */
const MAX_OMITTED_FIELDS = 2;

const kernel = new Kernel<'scanRows'>('scan');

/**
 * Finds the wanted cells of a block's rows, a batch at a time. Plain rows go through the WebAssembly kernel, any other
 * through `RecordSplitter`. A thread has one kernel, so it can use only one scanner at a time.
 */
export class RowScanner {
  readonly cells: readonly Cells[];
  /** Why rows of this batch cannot be used. */
  readonly faults = new Map<number, string>();
  /** For each row of the batch, the lines of the block before it. */
  readonly rowLines: Uint32Array = new Uint32Array(BATCH_ROWS);
  lines = 0;

  private readonly block: Uint8Array;
  private readonly dialect: Dialect;
  private readonly wanted: readonly WantedField[];
  private readonly lastWantedField: number;
  private readonly splitter: RecordSplitter;
  private readonly memory: Buffer;
  private readonly rowStarts: Uint32Array;
  private readonly textStart: number;
  private readonly textEnd: number;
  private readonly scanPlainRows: (row: number) => number;
  private rows = 0;

  constructor(block: Uint8Array, dialect: Dialect, wanted: readonly WantedField[], usesKernel: boolean = true) {
    this.block = block;
    this.dialect = dialect;
    this.wanted = wanted;
    this.lastWantedField = Math.max(...wanted.map(({ field }) => field));
    this.splitter = new RecordSplitter(dialect.delimiter);

    const powersAt = wanted.length * BATCH_ROWS * CELL_BYTES;
    const planAt = powersAt + 8 * POWERS_OF_TEN.length;
    const rowStartsAt = planAt + 8 * wanted.length;
    const fieldStartsAt = rowStartsAt + 4 * (BATCH_ROWS + 1);
    // Shared memory is copied a byte at a time unless source and target are aligned alike.
    this.textStart = 8 * Math.ceil((fieldStartsAt + 4 * (this.lastWantedField + 2)) / 8) + (block.byteOffset % 8);
    this.textEnd = this.textStart + block.length;
    kernel.reserve(this.textEnd + SLACK_BYTES);
    const { scanRows } = kernel.functions;
    const { buffer } = kernel.bytes;
    this.memory = kernel.bytes;
    this.memory.set(block, this.textStart);
    this.memory[this.textEnd] = LINE_FEED;
    kernel.doubles.set(POWERS_OF_TEN, powersAt / 8);
    new Uint32Array(buffer, planAt).set(
      wanted.flatMap(({ field, isNumber, inThousands }) => [field, inThousands ? 2 : Number(isNumber)]),
    );
    this.rowStarts = new Uint32Array(buffer, rowStartsAt, BATCH_ROWS + 1).fill(this.textStart, 0, 1);
    this.cells = wanted.map((_, index) => ({
      bytes: this.memory,
      starts: new Uint32Array(buffer, index * BATCH_ROWS * CELL_BYTES, BATCH_ROWS),
      ends: new Uint32Array(buffer, index * BATCH_ROWS * CELL_BYTES + 4 * BATCH_ROWS, BATCH_ROWS),
      values: new Float64Array(buffer, index * BATCH_ROWS * CELL_BYTES + 8 * BATCH_ROWS, BATCH_ROWS),
    }));
    const { delimiter, decimalMark, fieldCount } = dialect;
    const shape = [delimiter, decimalMark, fieldCount, this.lastWantedField];
    const places = [powersAt, planAt, rowStartsAt, fieldStartsAt, rowStartsAt, 0, BATCH_ROWS];
    this.scanPlainRows = (row: number): number => (usesKernel ? scanRows(row, this.textEnd, ...shape, ...places) : row);
  }

  /** Scans the next batch, and gives its number of rows: 0 at the end of the block. */
  nextBatch(): number {
    const { rowStarts, rowLines } = this;
    rowStarts[0] = rowStarts[this.rows];
    this.faults.clear();
    let row = 0;
    while (row < BATCH_ROWS && rowStarts[row] < this.textEnd) {
      for (const plainEnd = this.scanPlainRows(row); row < plainEnd; row++) rowLines[row] = this.lines++;
      if (row === BATCH_ROWS || rowStarts[row] >= this.textEnd) break;
      if (isLineEnd(this.memory[rowStarts[row]])) this.skipEmptyLines(row);
      else this.splitRow(row++);
    }
    if (rowStarts[row] - rowStarts[0] > LIMITS.rowBytes) this.checkRowLengths(row);
    this.rows = row;
    return row;
  }

  /** A row of this batch as the file has it, without its line end. */
  rowBytes(row: number): Uint8Array {
    const start = this.rowStarts[row] - this.textStart;
    let end = Math.min(this.rowStarts[row + 1] - this.textStart, this.block.length);
    while (end > start && isLineEnd(this.block[end - 1])) end--;
    return this.block.subarray(start, end);
  }

  private checkRowLengths(rows: number): void {
    for (let row = 0; row < rows; row++) {
      if (this.rowBytes(row).length > LIMITS.rowBytes) throw rowTooLong();
    }
  }

  private skipEmptyLines(row: number): void {
    const { memory, textEnd } = this;
    let at = this.rowStarts[row];
    for (; at < textEnd && isLineEnd(memory[at]); at++) {
      if (memory[at] === LINE_FEED || memory[at + 1] !== LINE_FEED || at + 1 === textEnd) this.lines++;
    }
    this.rowStarts[row] = at;
  }

  private splitRow(row: number): void {
    const { splitter, memory } = this;
    this.rowStarts[row + 1] = splitter.split(memory, this.rowStarts[row], this.textEnd);
    this.rowLines[row] = this.lines;
    this.lines += splitter.lines;
    const fault = this.shapeFault();
    if (fault !== undefined) this.faults.set(row, fault);
    for (let index = 0; index < this.wanted.length; index++) {
      const { field } = this.wanted[index];
      const { starts, ends, values } = this.cells[index];
      const isThere = fault === undefined && field < splitter.fields;
      if (isThere && splitter.isQuoted[field]) {
        splitter.ends[field] = splitter.unescapeInPlace(memory, field);
        // The same field may be wanted twice, and must not be unescaped twice.
        splitter.isQuoted[field] = false;
      }
      starts[row] = isThere ? splitter.starts[field] : 0;
      ends[row] = isThere ? splitter.ends[field] : 0;
      values[row] = Number.NaN;
    }
  }

  private shapeFault(): string | undefined {
    const { fields, starts, ends, hasOpenQuote, hasLineEnd } = this.splitter;
    const expected = this.dialect.fieldCount;
    if (hasOpenQuote) return 'a quote is not closed';
    let used = fields;
    while (used > expected && this.memory.toString('latin1', starts[used - 1], ends[used - 1]).trim() === '') used--;
    if (used === expected || (used < expected && used > this.lastWantedField + 1)) return undefined;
    const omitsEmptyCells =
      used < expected &&
      hasLineEnd &&
      expected - used <= MAX_OMITTED_FIELDS &&
      this.wanted.every(({ field, isRequired }) => field < used || !isRequired);
    return omitsEmptyCells
      ? undefined
      : `${fields} ${fields === 1 ? 'field' : 'fields'} where ${expected} are expected`;
  }
}
