/** RFC 7946: a FeatureCollection, one feature a line. */
import type { Table } from '../../core/table.ts';
import type { ByteWriter } from '../byte-writer.ts';
import { type EncodedRows, numbersInRole, type OutputColumn, type OutputFormat } from './output-format.ts';
import { columnField, type Field, type Markup, writeRows } from './text-rows.ts';

/** Every feature starts with a comma, which `join` takes off the first. */
const FEATURE_START = ',\n{"type":"Feature","properties":{';
const LON_MARKUP: Markup = {
  before: '},"geometry":{"type":"Point","coordinates":[',
  after: ',',
  missing: '},"geometry":null}',
};
const GEOMETRY_MARKUP: Markup = { before: '},"geometry":', after: '}', missing: LON_MARKUP.missing };
const LAT_MARKUP: Markup = { before: '', after: ']}}', missing: '' };

/** JSON refuses spellings such as `.5` and `5.`. */
function jsonNumber(text: string): string {
  return JSON.stringify(Number(text));
}

function propertyField(table: Table, column: OutputColumn, isFirst: boolean): Field {
  const key = `${isFirst ? FEATURE_START : ','}${JSON.stringify(column.header)}:`;
  const quote = column.type === 'iso-time' ? '"' : '';
  const markup = { before: key + quote, after: quote, missing: `${key}null` };
  return columnField(table, column, markup, column.type === 'numeric-text' ? jsonNumber : JSON.stringify);
}

function geometryFields(table: Table, columns: readonly OutputColumn[]): Field[] {
  const geometry = columns.find(({ role }) => role === 'geometry');
  if (geometry !== undefined) return [columnField(table, geometry, GEOMETRY_MARKUP, (json) => json)];
  const lat = numbersInRole(table, columns, 'lat');
  const lon = numbersInRole(table, columns, 'lon');
  const ifPaired = (degrees: number, row: number): number => (Number.isNaN(lat[row] + lon[row]) ? Number.NaN : degrees);
  return [
    { ...LON_MARKUP, type: 'number', values: lon.map(ifPaired) },
    { ...LAT_MARKUP, type: 'number', values: lat.map(ifPaired) },
  ];
}

function encodeRows(table: Table, columns: readonly OutputColumn[], out: ByteWriter): void {
  const properties = columns
    .filter(({ role }) => role !== 'lat' && role !== 'lon' && role !== 'geometry')
    .map((column, index) => propertyField(table, column, index === 0));
  writeRows([...properties, ...geometryFields(table, columns)], table.rows, out);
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
