import { ByteWriter } from '../../formats/byte-writer.ts';
import { type FormatName, OUTPUT_FORMATS } from '../../formats/output/formats.ts';
import type { EncodedRows, OutputColumn } from '../../formats/output/output-format.ts';
import type { SelectedChunk } from '../../store/chunk-selection.ts';
import { chunkRows, type Period } from './chunk-rows.ts';
import type { PointTable } from './tables.ts';

export interface EncodingTask {
  readonly chunks: readonly SelectedChunk[];
  readonly table: PointTable;
  readonly period: Period;
  readonly columns: readonly OutputColumn[];
  readonly format: FormatName;
}

export interface EncodedBatch {
  readonly rows: number;
  readonly pieces: readonly EncodedRows[];
}

const out = new ByteWriter(1 << 20);

/** A thread's share of an export. */
export function encodeChunks({ chunks, table, period, columns, format }: EncodingTask): EncodedBatch {
  const wanted = columns.map(({ source }) => source);
  const places: { participant: string; start: number; end: number }[] = [];
  let rows = 0;
  out.length = 0;
  for (const chunk of chunks) {
    const selected = chunkRows(chunk, table, period, wanted);
    if (selected.rows === 0) continue;
    const start = out.length;
    out.writeBytes(OUTPUT_FORMATS[format].encodeRows(selected, columns));
    places.push({ participant: chunk.participant, start, end: out.length });
    rows += selected.rows;
  }
  const bytes = out.take();
  return {
    rows,
    pieces: places.map(({ participant, start, end }) => ({ participant, bytes: bytes.subarray(start, end) })),
  };
}
