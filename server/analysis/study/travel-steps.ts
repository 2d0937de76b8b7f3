/** Which steps of a track count as travel, and in which mode. Each function takes a track one piece after the other. */
import { LEG_MODES, type Leg } from '../diary/diary.ts';
import { MIN_STEP_M } from '../diary/episodes.ts';
import { metresBetween } from '../distance.ts';
import { IDLE_WALKING, isClassified, modeOf, reasonOf, STILL_WALKING, THINNED, WALKING } from '../rules/verdict.ts';

export interface Piece {
  readonly timeMs: Float64Array;
  readonly lat: Float64Array;
  readonly lon: Float64Array;
  /** What the method says of each point: 1 for an outlier of the diary, or the rules' verdict. */
  readonly marks: Float64Array;
}

export type StepTaker = (fromLat: number, fromLon: number, toLat: number, toLon: number, mode: number) => void;

/** The steps within legs, as a leg's distance counts them: stays, gaps, outliers and jitter add nothing. */
export function legSteps(legs: readonly Leg[], take: StepTaker): (piece: Piece) => void {
  let next = 0;
  let [fromLat, fromLon] = [Number.NaN, Number.NaN];
  return ({ timeMs, lat, lon, marks }: Piece): void => {
    for (let row = 0; row < timeMs.length; row++) {
      if (marks[row] === 1 || Number.isNaN(lat[row] + lon[row])) continue;
      while (next < legs.length && legs[next].endMs < timeMs[row]) next++;
      const leg: Leg | undefined = legs[next];
      if (leg !== undefined && leg.startMs < timeMs[row]) {
        if (timeMs[row] < leg.endMs && metresBetween(fromLat, fromLon, lat[row], lon[row]) < MIN_STEP_M) continue;
        take(fromLat, fromLon, lat[row], lon[row], LEG_MODES.indexOf(leg.mode));
      }
      fromLat = lat[row];
      fromLon = lon[row];
    }
  };
}

/** The step to each classified point: mode 0 is walking and 1 transit. The rules call standing walking; it is left out. */
export function ruleSteps(take: StepTaker): (piece: Piece) => void {
  let [fromLat, fromLon] = [Number.NaN, Number.NaN];
  return ({ lat, lon, marks }: Piece): void => {
    for (let row = 0; row < lat.length; row++) {
      const reason = reasonOf(marks[row]);
      if (reason === THINNED) continue;
      if (isClassified(marks[row]) && reason !== STILL_WALKING && reason !== IDLE_WALKING) {
        take(fromLat, fromLon, lat[row], lon[row], modeOf(marks[row]) === WALKING ? 0 : 1);
      }
      fromLat = lat[row];
      fromLon = lon[row];
    }
  };
}
