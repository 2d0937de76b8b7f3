/**
 * The stored form of a table: a 32-bit row count, then three sized parts for each column: its name, its texts as a
 * JSON array (empty for numbers), and its values. A column with no value at all is left out.
 */
import { allocateValues } from '../../core/column-memory.ts';
import { type Column, Dictionary, recode, type Table } from '../../core/table.ts';
import { asBuffer, ByteWriter } from '../byte-writer.ts';
import { decodeNumbers, encodeNumbers } from './number-codec.ts';

function hasValues(values: Float64Array): boolean {
  for (let row = 0; row < values.length; row++) if (!Number.isNaN(values[row])) return true;
  return false;
}

function withOwnTexts({ values, texts }: Column): Column {
  if (texts === undefined) return { values };
  const dictionary = new Dictionary();
  const recoded = allocateValues(values.length);
  recode(values, texts, dictionary, recoded);
  return { values: recoded, texts: dictionary.texts };
}

function writeColumn(name: string, column: Column, out: ByteWriter): void {
  if (!hasValues(column.values)) return;
  const { values, texts } = withOwnTexts(column);
  out.writeSized(() => out.writeText(name));
  out.writeSized(() => texts && out.writeText(JSON.stringify(texts)));
  out.writeSized(() => encodeNumbers(values, out));
}

export function writeTable(table: Table, out: ByteWriter): void {
  out.reserve(4);
  out.length = out.bytes.writeUInt32LE(table.rows, out.length);
  for (const [name, column] of table.columns) writeColumn(name, column, out);
}

const scratch = new ByteWriter();

export function encodeTable(table: Table): Uint8Array {
  writeTable(table, scratch);
  return scratch.take();
}

/** An encoded table with one more column. */
export function withColumn(data: Uint8Array, name: string, column: Column): Uint8Array {
  scratch.writeBytes(data);
  writeColumn(name, column, scratch);
  return scratch.take();
}

/** Decodes every column, or only those named in `wanted`. */
export function decodeTable(data: Uint8Array, wanted?: readonly string[]): Table {
  const bytes = asBuffer(data);
  const rows = bytes.readUInt32LE(0);
  const columns = new Map<string, Column>();
  for (let nameAt = 8; nameAt < bytes.length; ) {
    const textsAt = nameAt + bytes.readUInt32LE(nameAt - 4) + 4;
    const valuesAt = textsAt + bytes.readUInt32LE(textsAt - 4) + 4;
    const end = valuesAt + bytes.readUInt32LE(valuesAt - 4);
    const name = bytes.toString('utf8', nameAt, textsAt - 4);
    if (wanted === undefined || wanted.includes(name)) {
      const texts = valuesAt - 4 > textsAt ? JSON.parse(bytes.toString('utf8', textsAt, valuesAt - 4)) : undefined;
      columns.set(name, {
        values: decodeNumbers(new Uint8Array(bytes.buffer, bytes.byteOffset + valuesAt, end - valuesAt), rows),
        texts,
      });
    }
    nameAt = end + 4;
  }
  return { rows, columns };
}
