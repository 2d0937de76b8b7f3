import { numbersOf, type Table } from '../../core/table.ts';
import { ByteWriter } from '../byte-writer.ts';
import { guardFormula } from '../cells/text.ts';
import { MAX_NUMBER_BYTES, writeEpochSeconds, writeHundredths, writeIsoTime, writeNumber } from './number-text.ts';
import type { EncodedRows, OutputColumn, OutputFormat, OutputType } from './output-format.ts';

const [COMMA, LINE_FEED] = Buffer.from(',\n');

const TEXT = 0;
const NUMBER = 1;
const HUNDREDTHS = 2;
const EPOCH_SECONDS = 3;
const ISO_TIME = 4;
const WRITING: Readonly<Record<OutputType, number>> = {
  text: TEXT,
  'numeric-text': TEXT,
  number: NUMBER,
  integer: NUMBER,
  hundredths: HUNDREDTHS,
  'epoch-seconds': EPOCH_SECONDS,
  'iso-time': ISO_TIME,
};

/** Semicolons and tabs are quoted too: a spreadsheet that splits at them would start a new cell, formula and all. */
function csvCell(text: string): string {
  const guarded = guardFormula(text);
  return /[",;\t\r\n]/.test(guarded) ? `"${guarded.replaceAll('"', '""')}"` : guarded;
}

export function csvHeader(columns: readonly OutputColumn[]): Uint8Array {
  return Buffer.from(`${columns.map(({ header }) => csvCell(header)).join()}\n`);
}

const out = new ByteWriter();

function encodeRows(table: Table, columns: readonly OutputColumn[]): Uint8Array {
  const writings = columns.map(({ type }) => WRITING[type]);
  const values = columns.map(({ source }) => numbersOf(table, source));
  const texts = columns.map(
    ({ source }) => table.columns.get(source)?.texts?.map((text) => Buffer.from(csvCell(text))) ?? [],
  );
  const maxRowBytes = texts.reduce(
    (sum, cells) => sum + 1 + cells.reduce((most, { length }) => Math.max(most, length), MAX_NUMBER_BYTES),
    0,
  );
  out.length = 0;
  for (let row = 0; row < table.rows; row++) {
    out.reserve(maxRowBytes);
    const { bytes } = out;
    let at = out.length;
    for (let column = 0; column < writings.length; column++) {
      const value = values[column][row];
      if (!Number.isNaN(value)) {
        const writing = writings[column];
        if (writing === NUMBER) at = writeNumber(bytes, at, value);
        else if (writing === HUNDREDTHS) at = writeHundredths(bytes, at, value);
        else if (writing === EPOCH_SECONDS) at = writeEpochSeconds(bytes, at, value);
        else if (writing === ISO_TIME) at = writeIsoTime(bytes, at, value);
        else for (let text = texts[column][value | 0], i = 0; i < text.length; i++) bytes[at++] = text[i];
      }
      bytes[at++] = COMMA;
    }
    bytes[at - 1] = LINE_FEED;
    out.length = at;
  }
  return out.bytes.subarray(0, out.length);
}

export const CSV: OutputFormat = {
  extension: 'csv',
  contentType: 'text/csv; charset=utf-8',
  encodeRows,
  async *join(
    columns: readonly OutputColumn[],
    batches: AsyncIterable<readonly EncodedRows[]>,
  ): AsyncGenerator<Uint8Array> {
    yield csvHeader(columns);
    for await (const batch of batches) for (const { bytes } of batch) yield bytes;
  },
};
