import { Random, STREAM } from '../core/random.ts';
import { DAY_S, FIRST_MIDNIGHT_EPOCH_S } from './calendar.ts';
import { latitudeOf, longitudeOf } from './city/plane.ts';
import { sampleTimes } from './device/clock.ts';
import { Locator } from './device/locator.ts';
import { Pedometer } from './device/pedometer.ts';
import { type DeviceSettings, WIFI_SENSOR } from './device/settings.ts';
import { planDay } from './movement/day-plan.ts';
import { type Itinerary, positionAt, type Segment, TRUE_MODES } from './movement/itinerary.ts';
import { createStudent } from './movement/student.ts';

export interface TrackOptions {
  readonly seed: number;
  /** Which student, from 0. */
  readonly index: number;
  readonly days: number;
  /** Defaults to `WIFI_SENSOR`. Any device sees the same movement. */
  readonly device?: DeviceSettings;
}

/** One day's points as columns, in time order. A point with no position has NaN for it and for its accuracy. */
export interface TrackDay {
  readonly day: number;
  readonly epochS: Float64Array;
  readonly lat: Float64Array;
  readonly lon: Float64Array;
  readonly accuracyM: Float64Array;
  readonly steps: Float64Array;
  /** Indexes into `TRUE_MODES`. */
  readonly mode: Uint8Array;
}

function emptyDay(day: number, points: number): TrackDay {
  // One allocation for five columns: allocating costs more than filling them.
  const values = new Float64Array(5 * points).fill(Number.NaN);
  const [epochS, lat, lon, accuracyM, steps] = [0, 1, 2, 3, 4].map((i) =>
    values.subarray(i * points, (i + 1) * points),
  );
  return { day, epochS, lat, lon, accuracyM, steps, mode: new Uint8Array(points) };
}

function recordDay(
  day: number,
  itinerary: Itinerary,
  times: number[],
  locator: Locator,
  pedometer: Pedometer,
): TrackDay {
  const points = emptyDay(day, times.length);
  let segment: Segment | undefined;
  let mode = 0;
  for (let i = 0; i < times.length; i++) {
    if (!segment || segment.endS <= times[i]) {
      segment = itinerary.segmentAt(times[i]);
      mode = TRUE_MODES.indexOf(segment.mode);
    }
    points.epochS[i] = FIRST_MIDNIGHT_EPOCH_S + day * DAY_S + times[i];
    points.mode[i] = mode;
    points.steps[i] = pedometer.readAt(times[i]);
    const fix = locator.locate(positionAt(segment, times[i]), segment.mode, points.epochS[i]);
    if (!fix) continue;
    points.lat[i] = latitudeOf(fix.y);
    points.lon[i] = longitudeOf(fix.x);
    points.accuracyM[i] = fix.accuracyM;
  }
  return points;
}

/** A synthetic student's track as a device records it, a day at a time. */
export function* simulateTrack({ seed, index, days, device = WIFI_SENSOR }: TrackOptions): Generator<TrackDay> {
  const student = createStudent(seed, index);
  const locator = new Locator(device, new Random(STREAM.fixes, seed, index));
  const pedometer = new Pedometer(
    student.habits.strideM,
    device.stepResetsPerDay,
    new Random(STREAM.steps, seed, index),
  );
  for (let day = 0; day < days; day++) {
    const itinerary = planDay(student, day);
    pedometer.startDay(itinerary);
    yield recordDay(day, itinerary, sampleTimes(student, day, itinerary, device), locator, pedometer);
  }
}
