import { metresBetween } from '../distance.ts';

/** Consecutive points of a track. NaN is a missing value. */
export interface TrackPoints {
  readonly timeMs: Float64Array;
  readonly lat: Float64Array;
  readonly lon: Float64Array;
  /** Metres. */
  readonly accuracy?: Float64Array;
  /** A running total, which may reset. */
  readonly steps?: Float64Array;
}

/** The points that a diary is made from: each has a position, and none is an outlier. Times may repeat. */
export type Fixes = TrackPoints;

/** The fixes from `first` to `last`, both included. */
export interface Span {
  readonly first: number;
  readonly last: number;
}

export function metresApart({ lat, lon }: Fixes, a: number, b: number): number {
  return metresBetween(lat[a], lon[a], lat[b], lon[b]);
}

/** A little more than any degree of latitude or longitude is long. */
const MAX_METRES_PER_DEGREE = 111_200;

/** Whether `metresApart` is under `metres`. Most fixes are so near that a bound settles it, with no trigonometry. */
export function areWithin(fixes: Fixes, a: number, b: number, metres: number): boolean {
  const north = (fixes.lat[b] - fixes.lat[a]) * MAX_METRES_PER_DEGREE;
  const east = (fixes.lon[b] - fixes.lon[a]) * MAX_METRES_PER_DEGREE;
  return north * north + east * east < metres * metres || metresApart(fixes, a, b) < metres;
}

/** At least one, so that fixes of the same second have a finite speed. */
export function secondsApart({ timeMs }: Fixes, earlier: number, later: number): number {
  return Math.max((timeMs[later] - timeMs[earlier]) / 1000, 1);
}
