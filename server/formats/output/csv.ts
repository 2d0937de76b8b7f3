import type { Table } from '../../core/table.ts';
import type { ByteWriter } from '../byte-writer.ts';
import { guardFormula } from '../cells/text.ts';
import type { EncodedRows, OutputColumn, OutputFormat } from './output-format.ts';
import { columnField, type Markup, writeRows } from './text-rows.ts';

const CELL: Markup = { before: '', after: ',', missing: ',' };
const LAST_CELL: Markup = { before: '', after: '\n', missing: '\n' };

/** Semicolons and tabs are quoted too: a spreadsheet that splits at them would start a new cell, formula and all. */
export function csvCell(text: string): string {
  const guarded = guardFormula(text);
  return /[",;\t\r\n]/.test(guarded) ? `"${guarded.replaceAll('"', '""')}"` : guarded;
}

export function csvHeader(columns: readonly OutputColumn[]): Uint8Array {
  return Buffer.from(`${columns.map(({ header }) => csvCell(header)).join()}\n`);
}

function encodeRows(table: Table, columns: readonly OutputColumn[], out: ByteWriter): void {
  const fields = columns.map((column, index) =>
    columnField(table, column, index < columns.length - 1 ? CELL : LAST_CELL, csvCell),
  );
  writeRows(fields, table.rows, out);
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
