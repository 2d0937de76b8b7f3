/** The stretches of track round a slice that its features describe. */
import type { Fixes } from '../fixes.ts';
import { speedMpsOf, type Timeline, TOTAL, totalOf } from './totals.ts';

/** For each slice, its window: the slices from `starts[slice]` up to `ends[slice]`. */
export interface Windows {
  readonly starts: Uint32Array;
  readonly ends: Uint32Array;
}

export type WindowFinder = (timeline: Timeline, fixes: Fixes) => Windows;

/** The slices that reach into a span of time round the slice's middle, be they of this trip or of another. */
export function byTime(beforeS: number, afterS: number): WindowFinder {
  return ({ count, firstFixes, lastFixes }, { timeMs }) => {
    const starts = new Uint32Array(count);
    const ends = new Uint32Array(count);
    for (let slice = 0, start = 0, end = 0; slice < count; slice++) {
      const middleMs = (timeMs[firstFixes[slice]] + timeMs[lastFixes[slice]]) / 2;
      while (start < slice && timeMs[lastFixes[start]] <= middleMs - 1000 * beforeS) start++;
      while (end <= slice || (end < count && timeMs[firstFixes[end]] < middleMs + 1000 * afterS)) end++;
      starts[slice] = start;
      ends[slice] = end;
    }
    return { starts, ends };
  };
}

/** `cuts` ascend from 0 to the number of slices. */
function betweenCuts(cuts: readonly number[]): Windows {
  const starts = new Uint32Array(cuts[cuts.length - 1]);
  const ends = new Uint32Array(starts.length);
  for (let cut = 1, slice = 0; cut < cuts.length; cut++) {
    for (; slice < cuts[cut]; slice++) {
      starts[slice] = cuts[cut - 1];
      ends[slice] = cuts[cut];
    }
  }
  return { starts, ends };
}

function netMetresOf(timeline: Timeline, start: number, end: number): number {
  return Math.hypot(totalOf(timeline, TOTAL.eastM, start, end), totalOf(timeline, TOTAL.northM, start, end));
}

/** Cuts each trip before and after every slow spell of some length, and so into those spells and what lies between. */
export function betweenSlowSpells(slowMps: number, minSeconds: number, minMetres: number): WindowFinder {
  return (timeline) => {
    const cuts = [0];
    let slice = 0;
    for (const tripEnd of timeline.tripStarts) {
      while (slice < tripEnd) {
        const start = slice;
        while (slice < tripEnd && speedMpsOf(timeline, slice) < slowMps) slice++;
        if (slice === start) slice++;
        else if (
          totalOf(timeline, TOTAL.seconds, start, slice) >= minSeconds &&
          netMetresOf(timeline, start, slice) >= minMetres
        )
          cuts.push(start, slice);
      }
      cuts.push(tripEnd);
    }
    return betweenCuts(cuts);
  };
}
