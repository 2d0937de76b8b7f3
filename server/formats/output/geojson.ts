/** RFC 7946: a FeatureCollection of Points, one feature a line. */
import type { Table } from '../../core/table.ts';
import { ByteWriter } from '../byte-writer.ts';
import { writeNumber } from './number-text.ts';
import { type EncodedRows, numbersInRole, type OutputColumn, type OutputFormat } from './output-format.ts';
import { columnField, type FieldWriter, numberField } from './text-fields.ts';

/** Every feature starts with a comma, which `join` takes off the first. */
const FEATURE_START = Buffer.from(',\n{"type":"Feature","properties":{');
const NO_GEOMETRY = Buffer.from('},"geometry":null}');
const LON_MARKUP = { before: '},"geometry":{"type":"Point","coordinates":[', after: ',', missing: '' };
const LAT_MARKUP = { before: '', after: ']}}', missing: '' };

/** JSON refuses spellings such as `.5` and `5.`. */
function jsonNumber(text: string): string {
  return JSON.stringify(Number(text));
}

function propertyField(table: Table, column: OutputColumn, isFirst: boolean): FieldWriter {
  const key = `${isFirst ? '' : ','}${JSON.stringify(column.header)}:`;
  const quote = column.type === 'iso-time' ? '"' : '';
  const markup = { before: key + quote, after: quote, missing: `${key}null` };
  return columnField(table, column, markup, column.type === 'numeric-text' ? jsonNumber : JSON.stringify);
}

const out = new ByteWriter();

function encodeRows(table: Table, columns: readonly OutputColumn[]): Uint8Array {
  const properties = columns
    .filter(({ role }) => role !== 'lat' && role !== 'lon')
    .map((column, index) => propertyField(table, column, index === 0));
  const lat = numbersInRole(table, columns, 'lat');
  const lon = numbersInRole(table, columns, 'lon');
  const coordinates = [numberField(lon, writeNumber, LON_MARKUP), numberField(lat, writeNumber, LAT_MARKUP)];
  out.length = 0;
  for (let row = 0; row < table.rows; row++) {
    out.writeBytes(FEATURE_START);
    for (const write of properties) write(out, row);
    if (Number.isNaN(lat[row] + lon[row])) out.writeBytes(NO_GEOMETRY);
    else for (const write of coordinates) write(out, row);
  }
  return out.bytes.subarray(0, out.length);
}

async function* join(
  _columns: readonly OutputColumn[],
  batches: AsyncIterable<readonly EncodedRows[]>,
): AsyncGenerator<Uint8Array> {
  yield Buffer.from('{"type":"FeatureCollection","features":[');
  let isFirst = true;
  for await (const batch of batches) {
    for (const { bytes } of batch) {
      yield isFirst ? bytes.subarray(1) : bytes;
      isFirst = false;
    }
  }
  yield Buffer.from('\n]}\n');
}

export const GEOJSON: OutputFormat = {
  extension: 'geojson',
  contentType: 'application/geo+json',
  positions: 'in-table',
  encodeRows,
  join,
};
