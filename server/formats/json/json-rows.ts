/** Tells by its place and keys what each record of a JSON file is. */
import { BadRecord, type Batches, type NamedRow } from '../input/rows-to-csv.ts';
import { featureRows } from './geojson.ts';
import { locationRow, pathRows, rawSignalRows } from './google.ts';
import { isObject, type JsonRecord, jsonRecords } from './json-records.ts';

const LISTS = new Set(['features', 'locations', 'semanticSegments', 'rawSignals', 'timelineObjects', 'timelineEdits']);

async function* rowsOf(
  bytes: AsyncIterable<Uint8Array>,
  rowsOfRecord: (record: JsonRecord) => Iterable<NamedRow>,
): Batches<NamedRow> {
  function* rows(records: Iterable<JsonRecord>): Generator<NamedRow> {
    for (const record of records) yield* rowsOfRecord(record);
  }
  for await (const records of jsonRecords(bytes, LISTS)) yield rows(records);
}

/** `notices` is told what was left out. */
export function jsonRows(bytes: AsyncIterable<Uint8Array>, notices: Set<string>): Batches<NamedRow> {
  return rowsOf(bytes, ({ list, value }) => {
    if (list === 'features') return featureRows(value);
    if (list === 'locations') return [locationRow(value)];
    if (!isObject(value)) return list === undefined ? [] : [new BadRecord('it is not an object', value)];
    if (list === 'rawSignals') {
      if ('position' in value) notices.add("The timeline's paths were read, and its rawSignals left out.");
      return [];
    }
    if (list === 'semanticSegments' || 'timelinePath' in value) return pathRows(value);
    if (value.type === 'Feature' || 'geometry' in value) return featureRows(value);
    return 'latitudeE7' in value ? [locationRow(value)] : [];
  });
}

/** For a timeline with no paths. */
export function rawSignalsRows(bytes: AsyncIterable<Uint8Array>): Batches<NamedRow> {
  return rowsOf(bytes, ({ list, value }) => (list === 'rawSignals' && isObject(value) ? rawSignalRows(value) : []));
}
