/** Parquet with Snappy. A row group spans many participants, so threads only pass their rows on as stored tables. */
import { setImmediate } from 'node:timers/promises';
import type { ColumnSource, ParquetWriter, SchemaElement } from 'hyparquet-writer';
import { concatTables, numbersOf, type Table } from '../../core/table.ts';
import type { ByteWriter } from '../byte-writer.ts';
import { decodeTable, writeTable } from '../chunk/table-codec.ts';
import type { EncodedRows, OutputColumn, OutputFormat, OutputType } from './output-format.ts';

/** A row group is held in memory. It ends on reaching any of these, so wide rows and long texts make it shorter. */
const GROUP_ROWS = 100_000;
const GROUP_CELLS = 1_000_000;
const GROUP_ENCODED_BYTES = 1 << 23;

interface ParquetType {
  readonly element: Omit<SchemaElement, 'name'>;
  readonly cell: (value: number, texts: readonly string[]) => string | number | bigint;
}

const DOUBLE = { type: 'DOUBLE' } as const;
const TYPES: Readonly<Record<OutputType, ParquetType>> = {
  text: {
    element: { type: 'BYTE_ARRAY', converted_type: 'UTF8', logical_type: { type: 'STRING' } },
    cell: (index, texts) => texts[index],
  },
  'numeric-text': { element: DOUBLE, cell: (index, texts) => Number(texts[index]) },
  number: { element: DOUBLE, cell: (value) => value },
  integer: { element: { type: 'INT64' }, cell: (value) => BigInt(value) },
  hundredths: { element: DOUBLE, cell: (hundredths) => hundredths / 100 },
  'epoch-seconds': { element: DOUBLE, cell: (timeMs) => timeMs / 1000 },
  'iso-time': {
    element: {
      type: 'INT64',
      converted_type: 'TIMESTAMP_MILLIS',
      logical_type: { type: 'TIMESTAMP', isAdjustedToUTC: true, unit: 'MILLIS' },
    },
    cell: (timeMs) => BigInt(timeMs),
  },
};

function schemaOf(columns: readonly OutputColumn[]): SchemaElement[] {
  return [
    { name: 'schema', num_children: columns.length },
    ...columns.map(
      ({ header, type }): SchemaElement => ({ name: header, repetition_type: 'OPTIONAL', ...TYPES[type].element }),
    ),
  ];
}

function columnSource(table: Table, { header, source, type }: OutputColumn): ColumnSource {
  const values = numbersOf(table, source);
  const texts = table.columns.get(source)?.texts ?? [];
  const { cell } = TYPES[type];
  const data = new Array(table.rows);
  for (let row = 0; row < table.rows; row++) data[row] = Number.isNaN(values[row]) ? null : cell(values[row], texts);
  return { name: header, data };
}

async function* rowGroups(
  columns: readonly OutputColumn[],
  batches: AsyncIterable<readonly EncodedRows[]>,
): AsyncGenerator<Table> {
  const fullRows = Math.min(GROUP_ROWS, GROUP_CELLS / columns.length);
  let tables: Table[] = [];
  let rows = 0;
  let encodedBytes = 0;
  for await (const batch of batches) {
    for (const { bytes } of batch) {
      const table = decodeTable(bytes);
      tables.push(table);
      rows += table.rows;
      encodedBytes += bytes.length;
      if (rows < fullRows && encodedBytes < GROUP_ENCODED_BYTES) continue;
      yield concatTables(tables);
      [tables, rows, encodedBytes] = [[], 0, 0];
    }
  }
  if (rows > 0) yield concatTables(tables);
}

/**
 * The library writes a row group in one go, during which a server would answer nobody. So each column is written as a
 * group of its own, with a turn for others in between, and those are then listed as one.
 */
async function writeGroup(file: ParquetWriter, group: Table, columns: readonly OutputColumn[]): Promise<void> {
  const rowsBefore = file.num_rows;
  for (const column of columns) {
    await setImmediate();
    await file.write({ columnData: [columnSource(group, column)], rowGroupSize: group.rows });
  }
  const parts = file.row_groups.splice(-columns.length);
  file.row_groups.push({
    columns: parts.flatMap((part) => part.columns),
    num_rows: BigInt(group.rows),
    total_byte_size: parts.reduce((sum, part) => sum + part.total_byte_size, 0n),
    total_compressed_size: parts.reduce((sum, part) => sum + (part.total_compressed_size ?? 0n), 0n),
  });
  file.num_rows = rowsBefore + BigInt(group.rows);
}

async function* join(
  columns: readonly OutputColumn[],
  batches: AsyncIterable<readonly EncodedRows[]>,
): AsyncGenerator<Uint8Array> {
  // Loaded here, so that no other command pays for it at its start.
  const { ByteWriter, ParquetWriter } = await import('hyparquet-writer');
  const writer = new ByteWriter();
  const file = new ParquetWriter({ writer, schema: schemaOf(columns), codec: 'SNAPPY', createdBy: 'modetrail' });
  const takeWritten = (): Uint8Array => {
    const written = writer.getBytes().slice();
    // Empties the buffer. The writer's `offset` goes on counting from the start of the file.
    writer.index = 0;
    return written;
  };
  for await (const group of rowGroups(columns, batches)) {
    await writeGroup(file, group, columns);
    yield takeWritten();
  }
  await file.finish();
  yield takeWritten();
}

export const PARQUET: OutputFormat = {
  extension: 'parquet',
  contentType: 'application/vnd.apache.parquet',
  isBinary: true,
  encodeRows: (table: Table, _columns: readonly OutputColumn[], out: ByteWriter): void => writeTable(table, out),
  join,
};
