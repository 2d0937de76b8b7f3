import { tableOf } from '../../core/table.ts';
import { ByteWriter } from '../../formats/byte-writer.ts';
import { type FormatName, OUTPUT_FORMATS } from '../../formats/output/formats.ts';
import type { OutputColumn, OutputRole, OutputType } from '../../formats/output/output-format.ts';
import type { Session } from '../../store/database.ts';
import type { Dataset } from '../../store/datasets.ts';
import type { Context } from '../context.ts';
import type { Sharing } from '../privacy/sharing.ts';
import type { RowFilter } from '../tracks/selection.ts';
import type { EncodedBatch } from './encode-chunks.ts';

export const SPLIT_KEYS = ['participant', 'day', 'hour'] as const;
export type SplitKey = (typeof SPLIT_KEYS)[number];

export interface TableOptions extends RowFilter {
  /** For `modal-split`. */
  readonly by?: readonly SplitKey[];
  /** For `flows`: the size of a grid's cells, or else the user's zones as GeoJSON, and the property that names them. */
  readonly cellM?: number;
  readonly zones?: Uint8Array;
  readonly zoneName?: string;
  /** For `window-features`. */
  readonly windowS?: number;
  readonly maxGapMs?: number;
  /** Makes it an export for sharing, which only some tables allow. */
  readonly share?: Sharing;
}

/** An export under way, inside its snapshot. */
export interface Export {
  readonly context: Context;
  readonly session: Session;
  readonly dataset: Dataset;
  readonly options: TableOptions;
  readonly format: FormatName;
}

/** A table that is ready to stream. More notices may come while it does. */
export interface TableSource {
  readonly columns: readonly OutputColumn[];
  readonly batches: AsyncIterable<EncodedBatch>;
  readonly notices: readonly string[];
}

/** A column of a table whose rows are objects. */
export interface RecordColumn<Row> extends OutputColumn {
  cellOf(row: Row): number | string | null;
}

export function column<Row>(
  header: string,
  type: OutputType,
  cellOf: RecordColumn<Row>['cellOf'],
  role?: OutputRole,
): RecordColumn<Row> {
  return { header, source: header, type, role, cellOf };
}

export interface Records<Row> {
  /** Whose they all are; empty in a table that is not about participants. */
  readonly participant: string;
  readonly rows: readonly Row[];
}

export function recordsOf<Row>(
  columns: readonly RecordColumn<Row>[],
  rows: readonly Row[],
): Record<string, number | string | null>[] {
  return rows.map((row) => Object.fromEntries(columns.map(({ source, cellOf }) => [source, cellOf(row)])));
}

export function writeRecords<Row>(
  columns: readonly RecordColumn<Row>[],
  rows: readonly Row[],
  format: FormatName,
  out: ByteWriter,
): void {
  const names = columns.map(({ source }) => source);
  OUTPUT_FORMATS[format].encodeRows(tableOf(recordsOf(columns, rows), names), columns, out);
}

/** Encodes on this thread: such tables have a hundredth of the rows that points have. */
export async function* encodeRecords<Row>(
  columns: readonly RecordColumn<Row>[],
  groups: AsyncIterable<Records<Row>>,
  format: FormatName,
): AsyncGenerator<EncodedBatch> {
  const out = new ByteWriter();
  for await (const { participant, rows } of groups) {
    if (rows.length === 0) continue;
    writeRecords(columns, rows, format, out);
    yield { rows: rows.length, rowsLeftOut: 0, pieces: [{ participant, bytes: out.take() }] };
  }
}
