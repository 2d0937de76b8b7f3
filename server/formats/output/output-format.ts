import { numbersOf, type Table } from '../../core/table.ts';
import type { ByteWriter } from '../byte-writer.ts';

/**
 * How a column's values are meant. `numeric-text` is stored as text and holds only numbers; `hundredths` are whole
 * numbers written with two decimals; both kinds of time are stored as milliseconds.
 */
export type OutputType = 'text' | 'numeric-text' | 'number' | 'integer' | 'hundredths' | 'epoch-seconds' | 'iso-time';

/**
 * What a column is to the formats that have a place of their own for it, such as a position or a track's name. The
 * text of a `geometry` is GeoJSON, and only that format is given one.
 */
export type OutputRole = 'participant' | 'time' | 'lat' | 'lon' | 'geometry';

export interface OutputColumn {
  readonly header: string;
  /** The table's column. */
  readonly source: string;
  readonly type: OutputType;
  readonly role?: OutputRole;
}

/** The values of the column that has a role; all missing if none has it. */
export function numbersInRole(table: Table, columns: readonly OutputColumn[], role: OutputRole): Float64Array {
  return numbersOf(table, columns.find((column) => column.role === role)?.source ?? '');
}

/** Some rows of one participant, as `encodeRows` gave them. Never empty. */
export interface EncodedRows {
  /** Empty for a table that is not about participants. */
  readonly participant: string;
  readonly bytes: Uint8Array;
}

/** A file format of exports. Rows are encoded on threads, a few thousand at a time, and then joined in order. */
export interface OutputFormat {
  readonly extension: string;
  readonly contentType: string;
  /** Not for a terminal. */
  readonly isBinary?: boolean;
  /** Where the format needs positions. With `in-every-row`, `encodeRows` must be given only rows that have one. */
  readonly positions?: 'in-table' | 'in-every-row';
  encodeRows(table: Table, columns: readonly OutputColumn[], out: ByteWriter): void;
  join(columns: readonly OutputColumn[], rows: AsyncIterable<readonly EncodedRows[]>): AsyncIterable<Uint8Array>;
}
