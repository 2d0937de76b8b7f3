/** What CSV, GeoJSON and GPX have in common: each row is the same fields, each a value with markup round it. */
import { numbersOf, type Table } from '../../core/table.ts';
import { formatDay } from '../../core/time-zone.ts';
import type { ByteWriter } from '../byte-writer.ts';
import { Kernel } from '../kernels/kernel.ts';
import type { OutputColumn, OutputType } from './output-format.ts';

export interface Markup {
  readonly before: string;
  readonly after: string;
  /** Takes the place of the whole field where there is no value. */
  readonly missing: string;
}

export interface Field extends Markup {
  readonly type: OutputType;
  readonly values: Float64Array;
  /** For text: what each index stands for, escaped already. */
  readonly texts?: readonly string[];
}

/** As kernels/assembly/rows.ts numbers them. */
const KINDS: Readonly<Record<OutputType, number>> = {
  text: 0,
  'numeric-text': 0,
  number: 1,
  integer: 1,
  hundredths: 2,
  'epoch-seconds': 3,
  'iso-time': 4,
};
const NEXT_ROW_WORD = 0;
const DAY_TEXT_AT = 16;
const FIELDS_AT = 32;
const FIELD_WORDS = 8;
/** The longest number, with what the kernel may overwrite after it. */
const MAX_VALUE_BYTES = 64;
const TEXT_BYTES = 1 << 18;

/** JavaScript gives very small numbers an exponent, which GPX does not allow. */
function longNumberText(value: number): string {
  const [, sign, first, rest = '', exponent] = /^(-?)(\d)(?:\.(\d+))?e-([12]?\d)$/.exec(String(value)) ?? [];
  return first === undefined ? String(value) : `${sign}0.${'0'.repeat(Number(exponent) - 1)}${first}${rest}`;
}

const kernel: Kernel<'writeRows'> = new Kernel('rows', {
  writeLongNumber: (at: number, value: number): number =>
    at + kernel.bytes.write(Math.abs(value) < 1e-6 ? longNumberText(value) : String(value), at, 'latin1'),
  placeDay(day: number): number {
    kernel.bytes.write(`${formatDay(day)}T`, DAY_TEXT_AT, 'latin1');
    return DAY_TEXT_AT;
  },
});

/** A column's value in its markup. Users' text goes through `escapeText`, once for each distinct text. */
export function columnField(
  table: Table,
  { source, type }: OutputColumn,
  markup: Markup,
  escapeText: (text: string) => string,
): Field {
  const texts = table.columns.get(source)?.texts?.map((text) => escapeText(text));
  return {
    before: markup.before,
    after: markup.after,
    missing: markup.missing,
    type,
    values: numbersOf(table, source),
    texts,
  };
}

/** Copies a text into the kernel's memory at `at`, notes its place and length at `word`, and gives its end. */
function placePiece(text: string, word: number, at: number): number {
  const isOneByte = text.length === 1 && text < '\u0080';
  if (isOneByte) kernel.bytes[at] = text.charCodeAt(0);
  const length = isOneByte || text === '' ? text.length : kernel.bytes.write(text, at);
  kernel.words[word] = at;
  kernel.words[word + 1] = length;
  return at + length;
}

/** Describes a field at `word`, with its values and texts from `start` on. Gives their end, a multiple of 8. */
function placeField({ type, values, texts = [], before, after, missing }: Field, word: number, start: number): number {
  const pieces = [missing, ...texts.map((text) => before + text + after)];
  const tableAt = start + 8 * values.length;
  let at = tableAt + 8 * pieces.length;
  kernel.reserve(pieces.reduce((end, piece) => end + 3 * piece.length, at + 3 * (before.length + after.length)));
  kernel.doubles.set(values, start / 8);
  kernel.words[word] = start;
  kernel.words[word + 1] = KINDS[type];
  kernel.words[word + 2] = tableAt;
  at = placePiece(after, word + 6, placePiece(before, word + 4, at));
  for (let index = 0; index < pieces.length; index++) at = placePiece(pieces[index], tableAt / 4 + 2 * index, at);
  return 8 * Math.ceil(at / 8);
}

export function writeRows(fields: readonly Field[], rows: number, out: ByteWriter): void {
  const fieldsEnd = FIELDS_AT + 4 * FIELD_WORDS * fields.length;
  const textAt = fields.reduce(
    (at, field, index) => placeField(field, FIELDS_AT / 4 + FIELD_WORDS * index, at),
    fieldsEnd,
  );
  // The last row may pass the limit, but by no more than all the pieces and a number for each field.
  kernel.reserve(2 * textAt + TEXT_BYTES + MAX_VALUE_BYTES * fields.length);
  for (let row = 0; row < rows; row = kernel.words[NEXT_ROW_WORD]) {
    const end = kernel.functions.writeRows(row, rows, FIELDS_AT, fieldsEnd, textAt, textAt + TEXT_BYTES);
    out.writeBytes(new Uint8Array(kernel.bytes.buffer, textAt, end - textAt));
  }
}
