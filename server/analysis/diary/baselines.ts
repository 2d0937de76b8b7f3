/** The simple methods that a model is scored beside. Each gives every point an index of `LEG_MODES`. */
import { withTemporaryColumns } from '../../core/column-memory.ts';
import { metresBetween } from '../distance.ts';
import { ruleParameters } from '../rules/parameters.ts';
import { TrackRules } from '../rules/track-rules.ts';
import { isClassified, modeOf, WALKING } from '../rules/verdict.ts';
import type { TrackSource } from './build-diary.ts';
import { MODES } from './diary.ts';
import type { TrackPoints } from './fixes.ts';

const SECTION_POINTS = 1 << 18;

/** Calls `visit` for each section of a track, with the number of its first point. It must keep no column. */
function forEachSection(track: TrackSource, visit: (points: TrackPoints, start: number) => void): void {
  for (let start = 0; start < track.points; start += SECTION_POINTS) {
    withTemporaryColumns(() => visit(track.read(start, Math.min(start + SECTION_POINTS, track.points)), start));
  }
}

/** The way to each point from the fix before it. Both are 0 where that way is not known. */
export interface Ways {
  readonly metres: Float32Array;
  readonly seconds: Float32Array;
}

/** No ground vehicle is faster, and one such jump could outweigh a whole study. */
const MAX_WAY_MPS = 170;

export function measureWays(track: TrackSource, isOutlier: Uint8Array, maxGapS: number): Ways {
  const ways = { metres: new Float32Array(track.points), seconds: new Float32Array(track.points) };
  let [fixMs, fixLat, fixLon] = [Number.NaN, 0, 0];
  forEachSection(track, ({ timeMs, lat, lon }, start) => {
    for (let row = 0; row < timeMs.length; row++) {
      if (Number.isNaN(lat[row]) || isOutlier[start + row] === 1) continue;
      const seconds = (timeMs[row] - fixMs) / 1000;
      const metres = metresBetween(fixLat, fixLon, lat[row], lon[row]);
      if (seconds <= maxGapS && metres <= MAX_WAY_MPS * Math.max(seconds, 1)) {
        ways.metres[start + row] = metres;
        ways.seconds[start + row] = seconds;
      }
      fixMs = timeMs[row];
      fixLat = lat[row];
      fixLon = lon[row];
    }
  });
  return ways;
}

/** Walk, bike, bus and car, each up to this speed. Anything faster is rail. */
export const SPEED_BIN_LIMITS_KMH: readonly number[] = [8, 15, 30, 60];
/** The speed is the mean over this long before and after a point, so that a red light does not make a bus walk. */
const HALF_WINDOW_MS = 120_000;

export function speedBinModes(timeMs: Float64Array, ways: Ways): Uint8Array {
  const modes = new Uint8Array(timeMs.length);
  for (let point = 0, start = 0, end = 0, metres = 0, seconds = 0; point < modes.length; point++) {
    for (; end < modes.length && timeMs[end] <= timeMs[point] + HALF_WINDOW_MS; end++) {
      metres += ways.metres[end];
      seconds += ways.seconds[end];
    }
    for (; timeMs[start] < timeMs[point] - HALF_WINDOW_MS; start++) {
      metres -= ways.metres[start];
      seconds -= ways.seconds[start];
    }
    const kmh = (3.6 * metres) / Math.max(seconds, 1);
    while (kmh > SPEED_BIN_LIMITS_KMH[modes[point]]) modes[point]++;
  }
  return modes;
}

function verdictsOf(track: TrackSource, hasSteps: boolean, resample: number): Uint8Array {
  return withTemporaryColumns(() => {
    const rules = new TrackRules(track.points, hasSteps, ruleParameters({ resample }));
    forEachSection(track, (points) => {
      rules.add({ ...points, steps: points.steps ?? new Float64Array(points.timeMs.length).fill(Number.NaN) });
    });
    return rules.finish().slice();
  });
}

function countClassified(verdicts: Uint8Array): number {
  return verdicts.reduce((count, verdict) => count + Number(isClassified(verdict)), 0);
}

/** The rules' verdicts with their defaults; or on the thinned track, as a run advises, if they keep under half. */
export function ruleVerdicts(track: TrackSource, hasSteps: boolean): Uint8Array {
  const verdicts = verdictsOf(track, hasSteps, 0);
  // A track with no steps is thinned anyway.
  const isTooFew = hasSteps && countClassified(verdicts) < track.points / 2;
  return isTooFew ? verdictsOf(track, hasSteps, ruleParameters().minInterval) : verdicts;
}

/** The rules know only walking and transit. Any mode but walk can stand for the latter. */
const TRANSIT = MODES.indexOf('bus');

/** A point that the rules dropped takes the mode of the kept one nearest in time. With none kept, all walk. */
export function ruleModes(timeMs: Float64Array, verdicts: Uint8Array): Uint8Array {
  const modes = new Uint8Array(timeMs.length);
  for (let point = 0, before = -1; point < modes.length; point++) {
    if (!isClassified(verdicts[point])) continue;
    let first = before + 1;
    for (; before >= 0 && timeMs[first] - timeMs[before] < timeMs[point] - timeMs[first]; first++) {
      modes[first] = modes[before];
    }
    modes.fill(modeOf(verdicts[point]) === WALKING ? 0 : TRANSIT, first, point + 1);
    before = point;
  }
  const last = verdicts.findLastIndex(isClassified);
  return last < 0 ? modes : modes.fill(modes[last], last);
}
