/** Reads the two public data sets whose licences let a model be shipped. `docs/modes.md` describes the files. */
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { MODES, type Mode } from '../../server/analysis/diary/diary.ts';
import { UserError } from '../../server/core/errors.ts';
import { decodeText } from '../../server/formats/cells/text.ts';
import { RecordSplitter } from '../../server/formats/csv/record.ts';
import type { LabelledPoint, LabelledTrack } from './labelled-track.ts';

type Row = Record<string, string>;

const COMMA = 44;
const MODE_OF_LABEL: Readonly<Record<string, Mode>> = { stay: 'walk', subway: 'rail', train: 'rail', tram: 'rail' };

function readRows(path: string, needed: readonly string[]): Row[] {
  const bytes = path.endsWith('.gz') ? gunzipSync(readFileSync(path)) : readFileSync(path);
  const splitter = new RecordSplitter(COMMA);
  const records: string[][] = [];
  for (let at = 0; at < bytes.length; ) {
    at = splitter.split(bytes, at, bytes.length);
    records.push(splitter.texts(bytes, decodeText));
  }
  const [header = [], ...rest] = records;
  const missing = needed.find((name) => !header.includes(name));
  if (missing !== undefined) throw new UserError('bad-input', `${path} has no column "${missing}".`);
  return rest.map((cells) => Object.fromEntries(needed.map((name) => [name, cells[header.indexOf(name)] ?? ''])));
}

function labelOf(text: string): number {
  const name = text.toLowerCase();
  return MODES.indexOf(MODE_OF_LABEL[name] ?? name);
}

function tracksOf(rows: readonly Row[], participant: string, pointOf: (row: Row) => LabelledPoint): LabelledTrack[] {
  return [...new Set(rows.map((row) => row[participant]))].map((id) =>
    rows
      .filter((row) => row[participant] === id)
      .map(pointOf)
      .sort((a, b) => a.timeMs - b.timeMs),
  );
}

/** The tracks of each route, by the name of its file. */
export function readMobilityNet(folder: string): Map<string, LabelledTrack[]> {
  const names = readdirSync(folder).filter((name) => /\.csv(\.gz)?$/.test(name));
  if (names.length === 0) throw new UserError('bad-input', `${folder} holds no CSV file.`);
  const routeOf = (name: string): LabelledTrack[] =>
    tracksOf(
      readRows(join(folder, name), ['participant', 'time', 'lat', 'lon', 'accuracy', 'label']),
      'participant',
      (row) => ({
        timeMs: Date.parse(row.time),
        lat: Number(row.lat),
        lon: Number(row.lon),
        accuracy: Number.parseFloat(row.accuracy),
        steps: Number.NaN,
        label: labelOf(row.label),
      }),
    );
  return new Map(names.sort().map((name) => [name, routeOf(name)]));
}

/** Only rides were logged, so all else is unlabelled. Both files have the same clock, and its zone does not matter. */
export function readHelsinki(folder: string): LabelledTrack[] {
  const msOf = (text: string): number => Date.parse(`${text.replace(' ', 'T')}Z`);
  const rides = readRows(join(folder, 'manual_log.csv'), [
    'device_id',
    'line_type',
    'vehicle_dep_time',
    'vehicle_arr_time',
  ]);
  return tracksOf(
    readRows(join(folder, 'device_data.csv'), ['device_id', 'time', 'lat', 'lng', 'accuracy']),
    'device_id',
    (row) => {
      const timeMs = msOf(row.time);
      const ride = rides.find(
        (logged) =>
          logged.device_id === row.device_id &&
          msOf(logged.vehicle_dep_time) <= timeMs &&
          timeMs <= msOf(logged.vehicle_arr_time),
      );
      return {
        timeMs,
        lat: Number(row.lat),
        lon: Number(row.lng),
        accuracy: Number.parseFloat(row.accuracy),
        steps: Number.NaN,
        label: labelOf(ride?.line_type ?? ''),
      };
    },
  );
}
