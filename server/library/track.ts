/** Checks a caller's points, and makes of them the track that an import would store. */
import type { TrackPoints } from '../analysis/diary/fixes.ts';
import { POINT } from '../core/point-columns.ts';
import { stableOrder } from '../core/sorting.ts';
import { numbersOf, pickRows, tableOf } from '../core/table.ts';
import { quoted } from '../core/wording.ts';
import { EARLIEST_TIME_MS, LATEST_TIME_MS, wholeMs } from '../formats/cells/numeric-time.ts';
import { parseWrittenTime } from '../formats/cells/written-time.ts';
import { dropRepeats } from '../formats/chunk/repeats.ts';
import type { Point } from './types.ts';

const COLUMNS = [POINT.time, POINT.lat, POINT.lon, POINT.steps, POINT.accuracy] as const;
type Row = Record<(typeof COLUMNS)[number], number>;

function timeMsOf(time: unknown, where: string): number {
  if (typeof time === 'string') {
    const { wallMs = Number.NaN, offsetMs = Number.NaN } = parseWrittenTime(time, undefined) ?? {};
    if (/^\d{4}-/.test(time) && !Number.isNaN(wallMs - offsetMs)) return wallMs - offsetMs;
    throw new RangeError(`${where}.time is ${quoted(time)}, and must be ISO 8601 with Z or an offset.`);
  }
  if (typeof time !== 'number' && !(time instanceof Date)) {
    throw new TypeError(`${where}.time must be a Date, a number or a string.`);
  }
  const ms = Number(time);
  if (ms >= EARLIEST_TIME_MS && ms <= LATEST_TIME_MS) return wholeMs(ms);
  throw new RangeError(`${where}.time is ${ms}, which as milliseconds since 1970 is no time from 1973 to 2100.`);
}

function numberOf(point: Point, name: Exclude<keyof Point, 'time'>, where: string, limit?: number): number {
  const value = point[name] ?? Number.NaN;
  if (typeof value !== 'number') throw new TypeError(`${where}.${name} must be a number or null.`);
  if (!(Math.abs(value) > (limit ?? Number.MAX_VALUE))) return value;
  const range = limit === undefined ? 'finite' : `between -${limit} and ${limit} degrees`;
  throw new RangeError(`${where}.${name} is ${value}, and must be ${range}.`);
}

function rowOf(point: Point, index: number): Row {
  const where = `points[${index}]`;
  if (point?.lat === undefined || point.lon === undefined) {
    throw new TypeError(`${where} must have time, lat and lon. Where there is no position, give null.`);
  }
  const [lat, lon] = [numberOf(point, 'lat', where, 90), numberOf(point, 'lon', where, 180)];
  // As in a file: half a position is none, nor is 0,0, and a negative accuracy is an unknown one.
  const hasPosition = Math.abs(lat) + Math.abs(lon) > 0;
  const accuracy = numberOf(point, 'accuracy', where);
  return {
    time: timeMsOf(point.time, where),
    lat: hasPosition ? lat : Number.NaN,
    lon: hasPosition ? lon : Number.NaN,
    steps: numberOf(point, 'steps', where),
    accuracy: accuracy < 0 ? Number.NaN : accuracy,
  };
}

/** A whole study taken for one track would give nonsense, and no other sign of it. */
function checkOneParticipant(points: readonly Point[]): void {
  const participantOf = (point: Point): unknown => ('participant' in point ? point.participant : undefined);
  const other = points.findIndex((point) => participantOf(point) !== participantOf(points[0]));
  if (other >= 0) throw new RangeError(`points[${other}] is of another participant. Analyse one at a time.`);
}

/** In time order, with no repeats. It has `steps` and `accuracy` if any point has that field, even as null. */
export function trackOf(given: Iterable<Point>): TrackPoints {
  if (typeof given !== 'object' || typeof given?.[Symbol.iterator] !== 'function') {
    throw new TypeError('The points must be an array, or another iterable.');
  }
  const points = [...given];
  const rows = tableOf(points.map(rowOf), COLUMNS);
  checkOneParticipant(points);
  const track = dropRepeats(pickRows(rows, stableOrder(numbersOf(rows, POINT.time))));
  const [timeMs, lat, lon] = [POINT.time, POINT.lat, POINT.lon].map((name) => numbersOf(track, name));
  const [steps, accuracy] = [POINT.steps, POINT.accuracy].map((name) =>
    points.some((point) => point[name] !== undefined) ? numbersOf(track, name) : undefined,
  );
  return { timeMs, lat, lon, steps, accuracy };
}
