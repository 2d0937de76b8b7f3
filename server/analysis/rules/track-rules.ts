import { centralAngle, cosineOfDegrees } from '../distance.ts';
import { judgeGroundSpeed, judgeSpeeds } from './mode.ts';
import type { RuleParameters } from './parameters.ts';
import { divideRounded, toHundredths } from './rounding.ts';
import { smoothModes } from './smoothing.ts';
import {
  ACTIVITY_POINT,
  FIRST_POINT,
  FLIPPED_IN_PASS,
  isClassified,
  NO_POSITION,
  STILL_WALKING,
  THINNED,
  TOO_LATE,
  TOO_SOON,
} from './verdict.ts';

/** Consecutive points of a track. NaN is a missing value. */
export interface Stretch {
  readonly timeMs: Float64Array;
  readonly lat: Float64Array;
  readonly lon: Float64Array;
  /** A running total. */
  readonly steps: Float64Array;
}

/** What steps 1 to 3 measure, for each point of a stretch; NaN where they measure nothing. */
export interface Speeds {
  readonly timeStepS: Float64Array;
  readonly stepHundredths: Float64Array;
  readonly groundHundredths: Float64Array;
}

/** A position as the method reads it: in 32-bit floats. */
class Position {
  lat: number = Number.NaN;
  lon: number = Number.NaN;
  cosine: number = Number.NaN;

  /** Moves to another position, and gives the way there in whole centimetres. */
  moveTo(exactLat: number, exactLon: number, radiusM: number): number {
    const lat = Math.fround(exactLat);
    const lon = Math.fround(exactLon);
    if (lat === this.lat && lon === this.lon) return 0;
    const cosine = cosineOfDegrees(lat);
    const angle = centralAngle(this.lat, this.lon, lat, lon, this.cosine * cosine);
    this.lat = lat;
    this.lon = lon;
    this.cosine = cosine;
    return toHundredths(radiusM * angle);
  }
}

/**
 * The rule method on one participant's track. It takes the track a stretch at a time and keeps ten bytes a point,
 * so that a very long track need never be in memory as columns.
 */
export class TrackRules {
  readonly usesSteps: boolean;
  private readonly parameters: RuleParameters;
  private readonly thinningMs: number;
  private readonly verdicts: Uint8Array;
  private seen = 0;

  private readonly keptPoints: Uint32Array;
  private readonly keptModes: Uint8Array;
  // Exact up to 194 days, and a longer step is far beyond any smoothing window.
  private readonly keptTimeStepsS: Float32Array;
  private kept = 0;

  private readonly position = new Position();
  private previousMs = Number.NaN;
  private previousSteps = Number.NaN;
  private previousInIntervalMs = Number.NaN;
  private lastMissedMs = Number.NaN;
  private readonly staticPosition = new Position();
  private staticPoint = -1;

  constructor(points: number, hasSteps: boolean, parameters: RuleParameters) {
    this.parameters = parameters;
    this.usesSteps = hasSteps && !parameters.ignoreSteps;
    this.thinningMs = 1000 * (parameters.resample || (this.usesSteps ? 0 : Math.ceil(parameters.minInterval)));
    this.verdicts = new Uint8Array(points);
    this.keptPoints = new Uint32Array(points);
    this.keptModes = new Uint8Array(points);
    this.keptTimeStepsS = new Float32Array(points);
  }

  /** Steps 1 to 5 and 7, for the next stretch. */
  add({ timeMs, lat, lon, steps }: Stretch): Speeds {
    const { parameters, usesSteps, thinningMs, verdicts, position, seen } = this;
    const { minInterval, maxInterval, earthRadius } = parameters;
    const count = timeMs.length;
    const timeStepS = new Float64Array(count).fill(Number.NaN);
    const stepHundredths = timeStepS.slice();
    const groundHundredths = timeStepS.slice();
    let { previousMs, previousSteps, previousInIntervalMs } = this;

    for (let i = 0; i < count; i++) {
      // Thinning passes over points with no position: keeping one would also cost the point after it.
      if (thinningMs > 0 && (timeMs[i] - previousMs < thinningMs || Number.isNaN(lat[i]))) {
        verdicts[seen + i] = this.passOver(timeMs[i], previousMs);
        continue;
      }
      const intervalS = Math.trunc((timeMs[i] - previousMs) / 1000);
      const distanceCm = position.moveTo(lat[i], lon[i], earthRadius);
      const stepsTaken = steps[i] - previousSteps;
      previousMs = timeMs[i];
      previousSteps = steps[i];
      if (!(intervalS >= minInterval && intervalS <= maxInterval)) {
        verdicts[seen + i] = intervalS < minInterval ? TOO_SOON : intervalS > maxInterval ? TOO_LATE : FIRST_POINT;
        continue;
      }

      timeStepS[i] = Math.trunc((previousMs - previousInIntervalMs) / 1000);
      previousInIntervalMs = previousMs;
      groundHundredths[i] = divideRounded(distanceCm, intervalS);
      if (usesSteps) stepHundredths[i] = toHundredths(stepsTaken / intervalS);
      const verdict = usesSteps
        ? judgeSpeeds(stepHundredths[i], groundHundredths[i], parameters)
        : judgeGroundSpeed(groundHundredths[i], parameters);
      verdicts[seen + i] = verdict;
      if (!isClassified(verdict)) continue;

      this.keptPoints[this.kept] = seen + i;
      this.keptModes[this.kept] = verdict & 1;
      this.keptTimeStepsS[this.kept++] = timeStepS[i];
      if (verdict === STILL_WALKING && !(stepHundredths[i] > 0)) this.addStaticPoint(seen + i, lat[i], lon[i]);
    }

    this.previousMs = previousMs;
    this.previousSteps = previousSteps;
    this.previousInIntervalMs = previousInIntervalMs;
    this.seen += count;
    return { timeStepS, stepHundredths, groundHundredths };
  }

  /** Step 6, after the last stretch. Gives the verdict on every point of the track. */
  finish(): Uint8Array {
    const { verdicts, keptPoints, parameters } = this;
    if (parameters.keepLastActivity && this.staticPoint >= 0) verdicts[this.staticPoint] |= ACTIVITY_POINT;
    const modes = this.keptModes.subarray(0, this.kept);
    smoothModes(modes, this.keptTimeStepsS, parameters.smoothingWindow, (point, pass) => {
      verdicts[keptPoints[point]] |= FLIPPED_IN_PASS[pass];
    });
    return verdicts;
  }

  /** Where no position came for too long, the points that thinning would have kept are lost, not thinned out. */
  private passOver(timeMs: number, previousMs: number): number {
    const isInReach = timeMs - previousMs <= 1000 * this.parameters.maxInterval;
    if (isInReach || timeMs - this.lastMissedMs < this.thinningMs) return THINNED;
    this.lastMissedMs = timeMs;
    return NO_POSITION;
  }

  private addStaticPoint(point: number, lat: number, lon: number): void {
    const distanceCm = this.staticPosition.moveTo(lat, lon, this.parameters.earthRadius);
    if (distanceCm / 100 >= this.parameters.activityDistance) this.verdicts[this.staticPoint] |= ACTIVITY_POINT;
    this.staticPoint = point;
  }
}
