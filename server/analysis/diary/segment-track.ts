import { allocateIndexes, allocateValues } from '../../core/column-memory.ts';
import { areWithin, type Fixes, type Span, secondsApart, type TrackPoints } from './fixes.ts';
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

type Kept = Pick<Segments, 'fixes' | 'pointOfFix'>;

function mapColumns({ timeMs, lat, lon, accuracy, steps }: Fixes, map: (values: Float64Array) => Float64Array): Fixes {
  return {
    timeMs: map(timeMs),
    lat: map(lat),
    lon: map(lon),
    accuracy: accuracy && map(accuracy),
    steps: steps && map(steps),
  };
}

function copyOf(values: Float64Array): Float64Array {
  const copy = allocateValues(values.length);
  copy.set(values);
  return copy;
}

/** Takes out the fixes at the rising indexes `dropped`, in place. They are few, so the runs between move as blocks. */
function without({ fixes, pointOfFix }: Kept, dropped: readonly number[]): Kept {
  const closedUp = <Values extends Float64Array | Uint32Array>(values: Values): Values => {
    for (let index = 0; index < dropped.length; index++) {
      values.copyWithin(dropped[index] - index, dropped[index] + 1, dropped[index + 1]);
    }
    return values.subarray(0, values.length - dropped.length) as Values;
  };
  return { fixes: mapColumns(fixes, closedUp), pointOfFix: closedUp(pointOfFix) };
}

/** A copy of the points that have a position. */
function withPositions(track: TrackPoints): Kept {
  const { lat } = track;
  const pointOfFix = allocateIndexes(lat.length);
  const missing: number[] = [];
  for (let point = 0; point < lat.length; point++) {
    pointOfFix[point] = point;
    if (Number.isNaN(lat[point])) missing.push(point);
  }
  return without({ fixes: mapColumns(track, copyOf), pointOfFix }, missing);
}

/** Takes the flagged fixes out, and marks their points in `isOutlier`. */
function withoutOutliers(kept: Kept, flags: Uint8Array, isOutlier: Uint8Array): Kept {
  const flagged: number[] = [];
  for (let fix = flags.indexOf(1); fix >= 0; fix = flags.indexOf(1, fix + 1)) flagged.push(fix);
  for (const fix of flagged) isOutlier[kept.pointOfFix[fix]] = 1;
  return without(kept, flagged);
}

/** Whether nothing is known of the way from the fix before to this one. */
function followsGap(fixes: Fixes, fix: number, maxGapS: number): boolean {
  const seconds = secondsApart(fixes, fix - 1, fix);
  return seconds > maxGapS || !areWithin(fixes, fix - 1, fix, IMPOSSIBLE_M + IMPOSSIBLE_MPS * seconds);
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
  let kept = withPositions(track);
  if (!parameters.keepOutliers) {
    kept = withoutOutliers(kept, findPoorFixes(kept.fixes, parameters.maxGap), isOutlier);
    kept = withoutOutliers(kept, findJumps(kept.fixes), isOutlier);
  }
  const { fixes, pointOfFix } = kept;
  const stays = findStays(fixes, parameters);
  return { fixes, pointOfFix, isOutlier, stays, trips: findTrips(fixes, stays, parameters.maxGap) };
}
