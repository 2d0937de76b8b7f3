/** What the formats that wrap each value in markup have in common. */
import { numbersOf, type Table } from '../../core/table.ts';
import type { ByteWriter } from '../byte-writer.ts';
import { MAX_NUMBER_BYTES, writeEpochSeconds, writeHundredths, writeIsoTime, writeNumber } from './number-text.ts';
import type { OutputColumn, OutputType } from './output-format.ts';

/** Writes a value as ASCII, and gives the offset after it. */
export type ValueWriter = (bytes: Buffer, at: number, value: number) => number;
export type FieldWriter = (out: ByteWriter, row: number) => void;

export interface Markup {
  readonly before: string;
  readonly after: string;
  /** Takes the place of the whole field where there is no value. */
  readonly missing: string;
}

const VALUE_WRITERS: Readonly<Partial<Record<OutputType, ValueWriter>>> = {
  number: writeNumber,
  integer: writeNumber,
  hundredths: writeHundredths,
  'epoch-seconds': writeEpochSeconds,
  'iso-time': writeIsoTime,
};

/** For a few bytes, a loop is faster than `set`. */
function copy(source: Uint8Array, bytes: Buffer, start: number): number {
  for (let i = 0; i < source.length; i++) bytes[start + i] = source[i];
  return start + source.length;
}

export function numberField(values: Float64Array, writeValue: ValueWriter, markup: Markup): FieldWriter {
  const [before, after, missing] = [markup.before, markup.after, markup.missing].map((text) => Buffer.from(text));
  const maxBytes = before.length + MAX_NUMBER_BYTES + after.length + missing.length;
  return (out, row) => {
    out.reserve(maxBytes);
    const { bytes, length } = out;
    const value = values[row];
    out.length = Number.isNaN(value)
      ? copy(missing, bytes, length)
      : copy(after, bytes, writeValue(bytes, copy(before, bytes, length), value));
  };
}

/** Writes a column's value in its markup. Users' text goes through `escapeText`, once for each distinct text. */
export function columnField(
  table: Table,
  { source, type }: OutputColumn,
  markup: Markup,
  escapeText: (text: string) => string,
): FieldWriter {
  const values = numbersOf(table, source);
  const writeValue = VALUE_WRITERS[type];
  if (writeValue !== undefined) return numberField(values, writeValue, markup);
  const texts = table.columns.get(source)?.texts ?? [];
  const fields = texts.map((text) => Buffer.from(markup.before + escapeText(text) + markup.after));
  const missing = Buffer.from(markup.missing);
  return (out, row) => out.writeBytes(Number.isNaN(values[row]) ? missing : fields[values[row]]);
}
