/** Outliers are told by leaving the track and coming back, never by speed alone: fast trains and flights are real. */
import { areWithin, type Fixes, metresApart, secondsApart } from './fixes.ts';

const MIN_JUMP_M = 100;
/** The way out and back is at least this many times as long as the way past. */
const MIN_DETOUR = 2.5;
const MAX_EXCURSION_FIXES = 10;
/** A slower jump counts only if it is brief, and far faster than the travel round it. */
const SUDDEN_MPS = 70;
const MAX_SLOW_EXCURSION_FIXES = 3;
const MAX_SLOW_EXCURSION_S = 240;
const MIN_JUMP_MPS = 3;
const POOR_ACCURACY_M = 200;

function speedMps(fixes: Fixes, earlier: number, later: number): number {
  if (earlier < 0 || later >= fixes.timeMs.length) return 0;
  return metresApart(fixes, earlier, later) / secondsApart(fixes, earlier, later);
}

/** The fix at which the track is back, if its jump from `before` to `first` is an excursion; else `first` itself. */
function endOfExcursion(fixes: Fixes, earlier: number, before: number, first: number): number {
  const outM = metresApart(fixes, before, first);
  const lastReturn = Math.min(first + MAX_EXCURSION_FIXES, fixes.timeMs.length - 1);
  const outMps = outM / secondsApart(fixes, before, first);
  for (let back = first + 1; back <= lastReturn; back++) {
    const isBrief =
      back - first <= MAX_SLOW_EXCURSION_FIXES && secondsApart(fixes, before, back) <= MAX_SLOW_EXCURSION_S;
    if (!isBrief && outMps < SUDDEN_MPS) break;
    const backM = metresApart(fixes, back - 1, back);
    if (backM < outM / 3 || outM + backM < MIN_DETOUR * metresApart(fixes, before, back)) continue;
    const jumpMps = Math.min(outMps, backM / secondsApart(fixes, back - 1, back));
    const aroundMps = Math.min(speedMps(fixes, earlier, before), speedMps(fixes, back, back + 1));
    if (jumpMps > (isBrief ? MIN_JUMP_MPS : SUDDEN_MPS) + 2 * aroundMps) return back;
  }
  return first;
}

/** 1 for each fix of a short excursion that no traveller could have made. */
export function findJumps(fixes: Fixes): Uint8Array {
  const isOutlier = new Uint8Array(fixes.timeMs.length);
  for (let earlier = -1, before = 0, fix = 1; fix < isOutlier.length; earlier = before, before = fix++) {
    if (areWithin(fixes, before, fix, MIN_JUMP_M)) continue;
    const back = endOfExcursion(fixes, earlier, before, fix);
    while (fix < back) isOutlier[fix++] = 1;
  }
  return isOutlier;
}

/** 1 for each fix of poor accuracy that can be spared, because the better ones round it leave no gap. */
export function findPoorFixes({ timeMs, accuracy }: Fixes, maxGapS: number): Uint8Array {
  const isOutlier = new Uint8Array(timeMs.length);
  for (let good = -1, fix = 0; accuracy !== undefined && fix < timeMs.length; fix++) {
    if (accuracy[fix] > POOR_ACCURACY_M) continue;
    if (good >= 0 && fix > good + 1 && timeMs[fix] - timeMs[good] <= 1000 * maxGapS) isOutlier.fill(1, good + 1, fix);
    good = fix;
  }
  return isOutlier;
}
