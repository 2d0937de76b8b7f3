/** GPX 1.1: a track for each participant, in segments that end at gaps. */
import { MAX_LINE_GAP_MS } from '../../core/gaps.ts';
import type { Table } from '../../core/table.ts';
import { asBuffer, type ByteWriter } from '../byte-writer.ts';
import { type EncodedRows, numbersInRole, type OutputColumn, type OutputFormat } from './output-format.ts';
import { columnField, type Field, writeRows } from './text-rows.ts';
import { xmlName, xmlText } from './xml-text.ts';

const FILE_START = `<?xml version="1.0" encoding="UTF-8"?>
<gpx version="1.1" creator="modetrail" xmlns="http://www.topografix.com/GPX/1/1" xmlns:modetrail="urn:modetrail:gpx:1">
`;
const NEXT_SEGMENT = '</trkseg>\n<trkseg>\n';
const TRACK_END = Buffer.from('</trkseg>\n</trk>\n');

/** Encoded rows start with their first and last time, from which `join` finds the gaps between them. */
const FIRST_MS_AT = 0;
const LAST_MS_AT = 8;
const POINTS_AT = 16;

function extensionField(table: Table, column: OutputColumn): Field {
  const name = `modetrail:${xmlName(column.header)}`;
  return columnField(table, column, { before: `<${name}>`, after: `</${name}>`, missing: '' }, xmlText);
}

function pointFields(table: Table, columns: readonly OutputColumn[], timeMs: Float64Array): Field[] {
  const choice = (values: Float64Array, ...texts: string[]): Field => ({
    type: 'text',
    values,
    texts,
    before: '',
    after: '',
    missing: '',
  });
  const isAfterGap = timeMs.map((ms, row) => Number(ms - timeMs[row - 1] > MAX_LINE_GAP_MS));
  const lat = numbersInRole(table, columns, 'lat');
  // The schema's longitudes stop short of 180, and -180 is the same meridian.
  const lon = numbersInRole(table, columns, 'lon').map((degrees) => (degrees === 180 ? -180 : degrees));
  const extensions = columns.filter(({ role }) => role === undefined).map((column) => extensionField(table, column));
  const [opening, closing] = extensions.length === 0 ? ['', ''] : ['<extensions>', '</extensions>'];
  return [
    choice(isAfterGap, '', NEXT_SEGMENT),
    { type: 'number', values: lat, before: '<trkpt lat="', after: '"', missing: '' },
    { type: 'number', values: lon, before: ' lon="', after: '">', missing: '' },
    { type: 'iso-time', values: timeMs, before: '<time>', after: `</time>${opening}`, missing: '' },
    ...extensions,
    choice(new Float64Array(table.rows), `${closing}</trkpt>\n`),
  ];
}

function encodeRows(table: Table, columns: readonly OutputColumn[], out: ByteWriter): void {
  const timeMs = numbersInRole(table, columns, 'time');
  out.reserve(POINTS_AT);
  out.bytes.writeDoubleLE(timeMs[0], out.length + FIRST_MS_AT);
  out.bytes.writeDoubleLE(timeMs[table.rows - 1], out.length + LAST_MS_AT);
  out.length += POINTS_AT;
  writeRows(pointFields(table, columns, timeMs), table.rows, out);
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
      } else if (encoded.readDoubleLE(FIRST_MS_AT) - lastMs > MAX_LINE_GAP_MS) {
        yield Buffer.from(NEXT_SEGMENT);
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
