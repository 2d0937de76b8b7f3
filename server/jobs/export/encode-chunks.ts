import { withTemporaryColumns } from '../../core/column-memory.ts';
import { pickRows, type Table } from '../../core/table.ts';
import { ByteWriter } from '../../formats/byte-writer.ts';
import { type FormatName, OUTPUT_FORMATS } from '../../formats/output/formats.ts';
import { type EncodedRows, numbersInRole, type OutputColumn } from '../../formats/output/output-format.ts';
import type { Period } from '../tracks/selection.ts';
import { type CorrectedChunk, chunkRows } from './chunk-rows.ts';
import type { PointTable } from './point-columns.ts';

export interface EncodingTask {
  readonly chunks: readonly CorrectedChunk[];
  readonly table: PointTable;
  readonly period: Period;
  readonly columns: readonly OutputColumn[];
  readonly format: FormatName;
}

export interface EncodedBatch {
  readonly rows: number;
  /** Rows that the format could not take, since they have no position. */
  readonly rowsLeftOut: number;
  readonly pieces: readonly EncodedRows[];
}

/** A stored cell takes a byte or two and a written one up to fifty, so stored size is no guide to an export's memory. */
const SHARE_CELLS = 600_000;

/** The same chunks, in lists that are small enough to encode in one go. */
export async function* threadShares<Part extends { readonly points: number }>(
  batches: AsyncIterable<readonly Part[]> | Iterable<readonly Part[]>,
  columnCount: number,
): AsyncGenerator<readonly Part[]> {
  for await (const chunks of batches) {
    let start = 0;
    let cells = 0;
    for (const [index, { points }] of chunks.entries()) {
      cells += points * columnCount;
      if (cells < SHARE_CELLS && index < chunks.length - 1) continue;
      yield chunks.slice(start, index + 1);
      start = index + 1;
      cells = 0;
    }
  }
}

export function rowsWithPosition(table: Table, columns: readonly OutputColumn[]): Table {
  const lat = numbersInRole(table, columns, 'lat');
  const lon = numbersInRole(table, columns, 'lon');
  const rows = new Uint32Array(table.rows);
  let count = 0;
  for (let row = 0; row < table.rows; row++) if (!Number.isNaN(lat[row] + lon[row])) rows[count++] = row;
  return count === table.rows ? table : pickRows(table, rows.subarray(0, count));
}

const out = new ByteWriter(1 << 20);

/** A thread's share of an export. */
export function encodeChunks({ chunks, table, period, columns, format }: EncodingTask): EncodedBatch {
  const wanted = columns.map(({ source }) => source);
  const places: { participant: string; start: number; end: number }[] = [];
  const { positions, encodeRows } = OUTPUT_FORMATS[format];
  let rows = 0;
  let rowsLeftOut = 0;
  out.length = 0;
  const encodeChunk = (chunk: CorrectedChunk): void => {
    const selected = chunkRows(chunk, table, period, wanted);
    const written = positions === 'in-every-row' ? rowsWithPosition(selected, columns) : selected;
    rowsLeftOut += selected.rows - written.rows;
    if (written.rows === 0) return;
    const start = out.length;
    encodeRows(written, columns, out);
    places.push({ participant: chunk.participant, start, end: out.length });
    rows += written.rows;
  };
  for (const chunk of chunks) withTemporaryColumns(() => encodeChunk(chunk));
  const bytes = out.take();
  return {
    rows,
    rowsLeftOut,
    pieces: places.map(({ participant, start, end }) => ({ participant, bytes: bytes.subarray(start, end) })),
  };
}
