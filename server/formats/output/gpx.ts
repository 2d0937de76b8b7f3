/** GPX 1.1: a track for each participant, in segments that end at gaps. */
import type { Table } from '../../core/table.ts';
import { asBuffer, ByteWriter } from '../byte-writer.ts';
import { writeIsoTime, writeNumber } from './number-text.ts';
import { type EncodedRows, numbersInRole, type OutputColumn, type OutputFormat } from './output-format.ts';
import { columnField, type FieldWriter, numberField } from './text-fields.ts';
import { xmlName, xmlText } from './xml-text.ts';

/** Viewers draw a line through a segment, which across a longer gap would show travel that nobody recorded. */
const MAX_GAP_MS = 5 * 60_000;

const FILE_START = `<?xml version="1.0" encoding="UTF-8"?>
<gpx version="1.1" creator="modetrail" xmlns="http://www.topografix.com/GPX/1/1" xmlns:modetrail="urn:modetrail:gpx:1">
`;
const NEXT_SEGMENT = Buffer.from('</trkseg>\n<trkseg>\n');
const TRACK_END = Buffer.from('</trkseg>\n</trk>\n');

/** Encoded rows start with their first and last time, from which `join` finds the gaps between them. */
const FIRST_MS_AT = 0;
const LAST_MS_AT = 8;
const POINTS_AT = 16;

/** The schema's decimals have no exponent, which JavaScript gives to numbers this small. */
function writeDegrees(bytes: Buffer, at: number, degrees: number): number {
  if (degrees === 0 || Math.abs(degrees) >= 1e-6) return writeNumber(bytes, at, degrees);
  return at + bytes.write(degrees.toFixed(23), at, 'latin1');
}

/** The schema's longitudes stop short of 180, and -180 is the same meridian. */
function writeLongitude(bytes: Buffer, at: number, degrees: number): number {
  return writeDegrees(bytes, at, degrees === 180 ? -180 : degrees);
}

function extensionField(table: Table, column: OutputColumn): FieldWriter {
  const name = `modetrail:${xmlName(column.header)}`;
  return columnField(table, column, { before: `<${name}>`, after: `</${name}>`, missing: '' }, xmlText);
}

function pointFields(table: Table, columns: readonly OutputColumn[], timeMs: Float64Array): FieldWriter[] {
  const constant = (text: string): FieldWriter => {
    const bytes = Buffer.from(text);
    return (out) => out.writeBytes(bytes);
  };
  const lat = numbersInRole(table, columns, 'lat');
  const lon = numbersInRole(table, columns, 'lon');
  const extensions = columns.filter(({ role }) => role === undefined).map((column) => extensionField(table, column));
  return [
    numberField(lat, writeDegrees, { before: '<trkpt lat="', after: '"', missing: '' }),
    numberField(lon, writeLongitude, { before: ' lon="', after: '">', missing: '' }),
    numberField(timeMs, writeIsoTime, { before: '<time>', after: '</time>', missing: '' }),
    ...(extensions.length === 0
      ? [constant('</trkpt>\n')]
      : [constant('<extensions>'), ...extensions, constant('</extensions></trkpt>\n')]),
  ];
}

const out = new ByteWriter();

function encodeRows(table: Table, columns: readonly OutputColumn[]): Uint8Array {
  const timeMs = numbersInRole(table, columns, 'time');
  const fields = pointFields(table, columns, timeMs);
  out.bytes.writeDoubleLE(timeMs[0], FIRST_MS_AT);
  out.bytes.writeDoubleLE(timeMs[table.rows - 1], LAST_MS_AT);
  out.length = POINTS_AT;
  for (let row = 0; row < table.rows; row++) {
    if (row > 0 && timeMs[row] - timeMs[row - 1] > MAX_GAP_MS) out.writeBytes(NEXT_SEGMENT);
    for (const write of fields) write(out, row);
  }
  return out.bytes.subarray(0, out.length);
}

async function* join(
  _columns: readonly OutputColumn[],
  batches: AsyncIterable<readonly EncodedRows[]>,
): AsyncGenerator<Uint8Array> {
  yield Buffer.from(FILE_START);
  let track: string | undefined;
  let lastMs = Number.NaN;
  for await (const batch of batches) {
    for (const { participant, bytes } of batch) {
      const encoded = asBuffer(bytes);
      if (participant !== track) {
        if (track !== undefined) yield TRACK_END;
        // GDAL, and so QGIS and GeoPandas, reads the points' extensions only if the track has that element too.
        yield Buffer.from(`<trk>\n<name>${xmlText(participant)}</name>\n<extensions/>\n<trkseg>\n`);
      } else if (encoded.readDoubleLE(FIRST_MS_AT) - lastMs > MAX_GAP_MS) {
        yield NEXT_SEGMENT;
      }
      track = participant;
      lastMs = encoded.readDoubleLE(LAST_MS_AT);
      yield encoded.subarray(POINTS_AT);
    }
  }
  if (track !== undefined) yield TRACK_END;
  yield Buffer.from('</gpx>\n');
}

export const GPX: OutputFormat = {
  extension: 'gpx',
  contentType: 'application/gpx+xml',
  positions: 'in-every-row',
  encodeRows,
  join,
};
