import { setImmediate } from 'node:timers/promises';
import { brotliDecompressSync, gunzipSync } from 'node:zlib';
import {
  type AsyncBuffer,
  type Compressors,
  type DecodedArray,
  type FileMetaData,
  parquetMetadataAsync,
  parquetScan,
  parquetSchema,
  type RowGroup,
} from 'hyparquet';
import { compressors } from 'hyparquet-compressors';
import type { Meter } from '../byte-reader.ts';
import { asDamage, type InputFile } from '../input/input-file.ts';
import { csvLine, SEPARATOR_LINE, type TableFile } from '../input/rows-to-csv.ts';
import { PIECE_BYTES, type Seekable } from '../input/seekable.ts';
import type { Workspace } from '../input/workspace.ts';
import { LIMITS, overLimit } from '../limits.ts';
import { cellWriter } from './parquet-cells.ts';

/** Node's own codecs stop at the length that the page declares. */
const CODECS: Compressors = {
  ...compressors,
  GZIP: (page: Uint8Array, length: number): Uint8Array => gunzipSync(page, { maxOutputLength: length + 1 }),
  BROTLI: (page: Uint8Array, length: number): Uint8Array => brotliDecompressSync(page, { maxOutputLength: length + 1 }),
};

function checkGroup({ columns, num_rows: rows }: RowGroup): void {
  const sum = (size: (chunk: RowGroup['columns'][number]['meta_data']) => bigint | undefined): number =>
    columns.reduce((total, { meta_data: chunk }) => total + Number(size(chunk) ?? 0), 0);
  const values = Math.max(
    sum((chunk) => chunk?.num_values),
    Number(rows) * columns.length,
  );
  if (values > LIMITS.parquetGroupValues) throw overLimit('a row group has more', LIMITS.parquetGroupValues, 'values');
  if (sum((chunk) => chunk?.total_uncompressed_size) > LIMITS.parquetGroupBytes) {
    throw overLimit('a row group is larger', LIMITS.parquetGroupBytes, 'bytes');
  }
}

async function readMetadata(bytes: Seekable, buffer: AsyncBuffer): Promise<FileMetaData> {
  const tail = bytes.read(Math.max(0, bytes.size - 8), bytes.size);
  if (tail.toString('latin1', 4) !== 'PAR1') throw new Error('it has no footer');
  if (tail.readUInt32LE(0) > LIMITS.parquetFooterBytes) {
    throw overLimit('its footer is longer', LIMITS.parquetFooterBytes, 'bytes');
  }
  const metadata = await parquetMetadataAsync(buffer);
  metadata.row_groups.forEach(checkGroup);
  return metadata;
}

/** The file's rows as CSV, converted a row group at a time whenever it is read. */
export async function parquetTable(source: InputFile, workspace: Workspace): Promise<TableFile> {
  const bytes = await workspace.seekable(source);
  const buffer: AsyncBuffer = {
    byteLength: bytes.size,
    slice: (start: number, end: number = bytes.size): ArrayBuffer => new Uint8Array(bytes.read(start, end)).buffer,
  };
  const count = workspace.unpackedCounter();

  async function* texts(meter: Meter): AsyncGenerator<string> {
    const metadata = await readMetadata(bytes, buffer);
    const elements = parquetSchema(metadata).children.map(({ element }) => element);
    const writers = elements.map(cellWriter);
    const scan = await parquetScan({ file: buffer, metadata, compressors: CODECS });
    let text = SEPARATOR_LINE + csvLine(elements.map(({ name }) => name));
    for (const range of scan.ranges) {
      const rows = range.rowEnd - range.rowStart;
      const columns: DecodedArray[] = [];
      for (const { name } of elements) columns.push(await scan.readColumn({ column: name, ...range }));
      if (columns.some(({ length }) => length !== rows)) throw new Error('a column has too few or too many values');
      for (let row = 0; row < rows; row++) {
        text += csvLine(columns.map((values, at) => (values[row] === null ? null : writers[at](values[row]))));
        if (text.length < PIECE_BYTES) continue;
        yield text;
        text = '';
        await setImmediate();
      }
      meter(source.diskBytes / scan.ranges.length);
    }
    yield text;
  }

  async function* stream(meter: Meter): AsyncGenerator<Uint8Array> {
    let size = 0;
    try {
      for await (const text of texts(meter)) {
        size += text.length;
        count(size);
        yield Buffer.from(text);
      }
    } catch (error) {
      throw asDamage('Parquet', error);
    }
  }
  return { file: { name: source.name, diskBytes: source.diskBytes, stream }, addedLines: 2 };
}
