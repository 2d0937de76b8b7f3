/** Google's location history: Records.json from Takeout, and Timeline.json from Android and iOS. */
import { MINUTE_MS } from '../../core/time-zone.ts';
import { parseWrittenTime } from '../cells/written-time.ts';
import { BadRecord, type NamedRow } from '../input/rows-to-csv.ts';
import { isObject, type JsonObject } from './json-records.ts';

/** Some exports wrote negative coordinates as unsigned 32-bit integers. What is no number is left to be rejected. */
function degreesOfE7(value: unknown): unknown {
  const e7 = typeof value === 'string' && value.trim() !== '' ? Number(value) : value;
  if (typeof e7 !== 'number' || Number.isNaN(e7)) return value ?? null;
  return (e7 >= 2 ** 31 && e7 < 2 ** 32 ? e7 - 2 ** 32 : e7) / 1e7;
}

export function locationRow(location: unknown): NamedRow {
  if (!isObject(location)) return new BadRecord('it is not a location', location);
  const time = location.timestamp ?? location.timestampMs;
  if (time === undefined || time === null) return new BadRecord('no time', location);
  const { accuracy, altitude, velocity, heading, source, deviceTag } = location;
  const [lat, lon] = [degreesOfE7(location.latitudeE7), degreesOfE7(location.longitudeE7)];
  return { time, lat, lon, accuracy, altitude, velocity, heading, source, deviceTag };
}

/** Android writes "1.3°, 103.8°" and iOS "geo:1.3,103.8". */
function placedRow(source: unknown, time: unknown, place: unknown, others: JsonObject = {}): NamedRow {
  const [, lat, lon] = /^(?:geo:)?([^,°]+)°?,([^,°]+)°?$/.exec(typeof place === 'string' ? place.trim() : '') ?? [];
  if (lat === undefined) return new BadRecord('it has no position like "1.3°, 103.8°"', source);
  return time === undefined ? new BadRecord('no time', source) : { time, lat, lon: lon.trim(), ...others };
}

function minutesAfter(start: unknown, minutes: unknown): number | undefined {
  const written = typeof start === 'string' ? parseWrittenTime(start.trim(), undefined) : undefined;
  if (written?.offsetMs === undefined || !/^\d+(\.\d+)?$/.test(typeof minutes === 'object' ? '' : String(minutes))) {
    return undefined;
  }
  return written.wallMs - written.offsetMs + Math.round(Number(minutes) * MINUTE_MS);
}

/** Visits and activities are Google's guesses, not recorded positions, and give no rows. */
export function pathRows(segment: JsonObject): NamedRow[] {
  const { timelinePath = [], startTime } = segment;
  if (!Array.isArray(timelinePath)) return [new BadRecord('its timelinePath is not a list', segment)];
  return timelinePath.map((step: unknown) => {
    const { time, point, durationMinutesOffsetFromStartTime: minutes } = isObject(step) ? step : ({} as JsonObject);
    return placedRow(step, time ?? minutesAfter(startTime, minutes), point);
  });
}

export function rawSignalRows({ position }: JsonObject): NamedRow[] {
  if (!isObject(position)) return [];
  const { timestamp, LatLng, latLng, accuracyMeters: accuracy, altitudeMeters: altitude, source } = position;
  return [placedRow(position, timestamp, LatLng ?? latLng, { accuracy, altitude, source })];
}
