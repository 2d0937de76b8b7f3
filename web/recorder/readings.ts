/** What the browser's sensors report, in the API's units, signs and times. */
import type { Recording } from '../../server/http/schemas/live.ts';

export type Point = NonNullable<Recording['points']>[number];
export type Sample = NonNullable<Recording['samples']>[number];

const MAX_DRIFT_MS = 500;
const DAY_MS = 86_400_000;
const RADIANS_PER_DEGREE = Math.PI / 180;

/**
 * Events are stamped by a steady clock, which keeps their spacing however late they are handled. That clock stops while
 * the phone sleeps, so it is set by the wall clock again once the two have parted.
 */
export class EventClock {
  private originMs = 0;

  timeOf(stampMs: number): number {
    const originMs = Date.now() - performance.now();
    if (Math.abs(originMs - this.originMs) > MAX_DRIFT_MS) this.originMs = originMs;
    return Math.round(this.originMs + stampMs);
  }
}

/** Every browser on iOS gives acceleration with Apple's signs. An iPad calls itself a Macintosh. */
export function accelerationSign({ userAgent }: Pick<Navigator, 'userAgent'>): 1 | -1 {
  return /iPhone|iPad|iPod|Macintosh/.test(userAgent) ? -1 : 1;
}

function axesOf(values: readonly (number | null | undefined)[], factor: number): Pick<Sample, 'x' | 'y' | 'z'> | null {
  if (!values.every(Number.isFinite)) return null;
  const [x, y, z] = values.map((value) => Number((Number(value) * factor).toFixed(4)));
  return { x, y, z };
}

/** None for a device with no sensors, which sends one event of nulls. */
export function samplesOf(event: DeviceMotionEvent, timeMs: number, sign: 1 | -1): Sample[] {
  const { accelerationIncludingGravity: force, rotationRate: rate } = event;
  const acceleration = axesOf([force?.x, force?.y, force?.z], sign);
  // Unlike the angles of the same names, these rates are about x, y and z, in that order.
  const rotation = axesOf([rate?.alpha, rate?.beta, rate?.gamma], RADIANS_PER_DEGREE);
  return [
    ...(acceleration ? [{ timeMs, ...acceleration }] : []),
    ...(rotation ? [{ timeMs, sensor: 'gyroscope' as const, ...rotation }] : []),
  ];
}

/** Only fresh positions are asked for, so a time that is a day off counts from another epoch. */
export function pointOf({ coords, timestamp }: GeolocationPosition): Point {
  const timeMs = Math.abs(timestamp - Date.now()) < DAY_MS ? Math.round(timestamp) : Date.now();
  return { timeMs, lat: coords.latitude, lon: coords.longitude, accuracyM: coords.accuracy };
}
