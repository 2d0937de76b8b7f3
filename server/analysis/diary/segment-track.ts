import { allocateIndexes } from '../../core/column-memory.ts';
import { gather } from '../../core/table.ts';
import { type Fixes, metresApart, type Span, secondsApart, type TrackPoints } from './fixes.ts';
import { findJumps, findPoorFixes } from './outliers.ts';
import type { DiaryParameters } from './parameters.ts';
import { type FoundStay, findStays } from './stays.ts';

/** A track taken apart into stays and trips, before any mode is known. */
export interface Segments {
  readonly fixes: Fixes;
  /** For each fix, the point that it is. */
  readonly pointOfFix: Uint32Array;
  /** For each point. */
  readonly isOutlier: Uint8Array;
  readonly stays: readonly FoundStay[];
  /** A trip has no gap. It shares its first fix with the stay before it and its last with the one after, if any. */
  readonly trips: readonly Span[];
}

/** Faster than any airliner, over more than a fix can be off: a wrong clock, or two devices under one id. */
const IMPOSSIBLE_MPS = 400;
const IMPOSSIBLE_M = 2000;

function pick({ timeMs, lat, lon, accuracy, steps }: TrackPoints, points: Uint32Array): Fixes {
  if (points.length === timeMs.length) return { timeMs, lat, lon, accuracy, steps };
  const of = (values: Float64Array): Float64Array => gather(values, points);
  return {
    timeMs: of(timeMs),
    lat: of(lat),
    lon: of(lon),
    accuracy: accuracy && of(accuracy),
    steps: steps && of(steps),
  };
}

function pointsWithPosition({ lat }: TrackPoints): Uint32Array {
  const points = allocateIndexes(lat.length);
  let count = 0;
  for (let point = 0; point < lat.length; point++) if (!Number.isNaN(lat[point])) points[count++] = point;
  return points.subarray(0, count);
}

/** Takes the flagged fixes out of `points`, in place, and marks them in `isOutlier`. */
function without(points: Uint32Array, flags: Uint8Array, isOutlier: Uint8Array): Uint32Array {
  let count = 0;
  for (let fix = 0; fix < points.length; fix++) {
    if (flags[fix] === 1) isOutlier[points[fix]] = 1;
    else points[count++] = points[fix];
  }
  return points.subarray(0, count);
}

/** Whether nothing is known of the way from the fix before to this one. */
function followsGap(fixes: Fixes, fix: number, maxGapS: number): boolean {
  const seconds = secondsApart(fixes, fix - 1, fix);
  return seconds > maxGapS || metresApart(fixes, fix - 1, fix) > IMPOSSIBLE_M + IMPOSSIBLE_MPS * seconds;
}

function findTrips(fixes: Fixes, stays: readonly Span[], maxGapS: number): Span[] {
  const trips: Span[] = [];
  for (let index = 0; index <= stays.length; index++) {
    const stayEnd = stays[index - 1]?.last;
    const nextStayStart = stays[index]?.first;
    const end = nextStayStart ?? fixes.timeMs.length - 1;
    for (let first = stayEnd ?? 0, last = first; last <= end; last++) {
      if (last < end && !followsGap(fixes, last + 1, maxGapS)) continue;
      const isEdgeOfStay = first === last && (first === stayEnd || first === nextStayStart);
      if (!isEdgeOfStay) trips.push({ first, last });
      first = last + 1;
    }
  }
  return trips;
}

export function segmentTrack(track: TrackPoints, parameters: DiaryParameters): Segments {
  const isOutlier = new Uint8Array(track.timeMs.length);
  let pointOfFix = pointsWithPosition(track);
  if (!parameters.keepOutliers) {
    pointOfFix = without(pointOfFix, findPoorFixes(pick(track, pointOfFix), parameters.maxGap), isOutlier);
    pointOfFix = without(pointOfFix, findJumps(pick(track, pointOfFix)), isOutlier);
  }
  const fixes = pick(track, pointOfFix);
  const stays = findStays(fixes, parameters);
  return { fixes, pointOfFix, isOutlier, stays, trips: findTrips(fixes, stays, parameters.maxGap) };
}
