/** Modes are decided for slices of a trip. A slice is made of hops, and both end at fixes: nothing is interpolated. */
import type { Fixes, Span } from '../fixes.ts';

/** Over less time, a change of speed or heading is mostly noise. It also makes all dense sampling look alike. */
const MIN_HOP_MS = 4500;
const MIN_SLICE_MS = 17_500;

export interface Slices {
  readonly count: number;
  readonly firstFixes: readonly number[];
  readonly lastFixes: readonly number[];
  /** The slices of trip `n` are those from `tripStarts[n]` up to `tripStarts[n + 1]`. A lone fix has none. */
  readonly tripStarts: readonly number[];
}

/** The fix that ends the hop from `from`. It leaves no stub of a hop before `last`. */
export function hopEnd(timeMs: Float64Array, from: number, last: number): number {
  let fix = from + 1;
  while (fix < last && timeMs[fix] - timeMs[from] < MIN_HOP_MS) fix++;
  return timeMs[last] - timeMs[fix] < MIN_HOP_MS / 2 ? last : fix;
}

export function sliceTrips({ timeMs }: Fixes, trips: readonly Span[]): Slices {
  const firstFixes: number[] = [];
  const lastFixes: number[] = [];
  const tripStarts = [0];
  for (const { first, last } of trips) {
    for (let start = first, end = first; start < last; start = end) {
      do {
        const next = hopEnd(timeMs, end, last);
        // A long hop is a slice of its own, since the mode often changes where the signal is lost or found.
        if (end > start && timeMs[next] - timeMs[end] >= MIN_SLICE_MS) break;
        end = next;
      } while (end < last && timeMs[end] - timeMs[start] < MIN_SLICE_MS);
      firstFixes.push(start);
      lastFixes.push(end);
    }
    tripStarts.push(firstFixes.length);
  }
  return { count: firstFixes.length, firstFixes, lastFixes, tripStarts };
}
