import { allocateIndexes, allocateValues } from '../../core/column-memory.ts';
import { centralAngle, cosineOfLatitude } from '../distance.ts';
import type { StepSpeedometer } from '../motion/steps/step-record.ts';
import { judgeGroundSpeed, judgeSpeeds, judgeWithMotion } from './mode.ts';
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

  isAt(exactLat: number, exactLon: number): boolean {
    return Math.fround(exactLat) === this.lat && Math.fround(exactLon) === this.lon;
  }

  /** Moves to another position, and gives the way there in whole centimetres. */
  moveTo(exactLat: number, exactLon: number, radiusM: number): number {
    if (this.isAt(exactLat, exactLon)) return 0;
    const lat = Math.fround(exactLat);
    const lon = Math.fround(exactLon);
    const cosine = cosineOfLatitude(lat);
    const angle = centralAngle(this.lat, this.lon, lat, lon, this.cosine * cosine);
    this.lat = lat;
    this.lon = lon;
    this.cosine = cosine;
    return toHundredths(radiusM * angle);
  }
}

/** Step speeds from motion, for the rows that have an interval. `beforeMs` is the time of the point before the first. */
function measureMotion(
  speedometer: StepSpeedometer,
  timeMs: Float64Array,
  beforeMs: number,
  rows: Uint32Array,
  intervalsS: Float64Array,
  hundredths: Float64Array,
): void {
  for (let k = 0; k < rows.length; k++) {
    const i = rows[k];
    if (Number.isNaN(intervalsS[i])) continue;
    hundredths[i] = toHundredths(speedometer(k > 0 ? timeMs[rows[k - 1]] : beforeMs, timeMs[i]));
  }
}

/**
 * The rule method on one participant's track. It takes the track a stretch at a time and keeps ten bytes a point,
 * so that a very long track need never be in memory as columns.
 */
export class TrackRules {
  readonly usesSteps: boolean;
  /** The classified points whose step speed came from motion. */
  pointsWithMotionSteps: number = 0;
  private readonly motion?: StepSpeedometer;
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

  /** `motion` stands in for the step counts of a track that has none. */
  constructor(points: number, hasSteps: boolean, parameters: RuleParameters, motion?: StepSpeedometer) {
    this.parameters = parameters;
    this.usesSteps = hasSteps && !parameters.ignoreSteps;
    this.motion = hasSteps || parameters.ignoreSteps ? undefined : motion;
    this.thinningMs = 1000 * (parameters.resample || (this.usesSteps ? 0 : Math.ceil(parameters.minInterval)));
    const { buffer, byteOffset } = allocateValues(Math.ceil((10 * points) / 8));
    this.keptPoints = new Uint32Array(buffer, byteOffset, points);
    this.keptTimeStepsS = new Float32Array(buffer, byteOffset + 4 * points, points);
    this.keptModes = new Uint8Array(buffer, byteOffset + 8 * points, points);
    this.verdicts = new Uint8Array(buffer, byteOffset + 9 * points, points);
  }

  /** Steps 1 to 5 and 7, for the next stretch. */
  add(stretch: Stretch): Speeds {
    const count = stretch.timeMs.length;
    const [intervalsS, timeStepS, stepHundredths, groundHundredths] = [0, 1, 2, 3].map(() =>
      allocateValues(count).fill(Number.NaN),
    );
    const beforeMs = this.previousMs;
    // One short loop after another: in a single long one, the engine stops inlining and allocates for every call.
    const rows = this.measureIntervals(stretch, intervalsS, timeStepS);
    this.measureGroundSpeeds(stretch, rows, intervalsS, groundHundredths);
    if (this.usesSteps) this.measureStepSpeeds(stretch.steps, rows, intervalsS, stepHundredths);
    if (this.motion) measureMotion(this.motion, stretch.timeMs, beforeMs, rows, intervalsS, stepHundredths);
    const speeds = { timeStepS, stepHundredths, groundHundredths };
    this.classify(stretch, rows, intervalsS, speeds);
    this.seen += count;
    return speeds;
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

  /** Steps 1 and 3. Gives the rows that thinning leaves; those that step 3 keeps get an interval. */
  private measureIntervals({ timeMs, lat }: Stretch, intervalsS: Float64Array, timeStepS: Float64Array): Uint32Array {
    const { thinningMs, verdicts, seen } = this;
    const { minInterval, maxInterval } = this.parameters;
    const rows = allocateIndexes(timeMs.length);
    let count = 0;
    for (let i = 0; i < timeMs.length; i++) {
      const elapsedMs = timeMs[i] - this.previousMs;
      // Thinning passes over points with no position: keeping one would also cost the point after it.
      if (thinningMs > 0 && (elapsedMs < thinningMs || Number.isNaN(lat[i]))) {
        verdicts[seen + i] = this.passOver(timeMs[i], this.previousMs);
        continue;
      }
      rows[count++] = i;
      this.previousMs = timeMs[i];
      const intervalS = Math.trunc(elapsedMs / 1000);
      if (intervalS >= minInterval && intervalS <= maxInterval) {
        intervalsS[i] = intervalS;
        timeStepS[i] = Math.trunc((timeMs[i] - this.previousInIntervalMs) / 1000);
        this.previousInIntervalMs = timeMs[i];
      } else {
        verdicts[seen + i] = intervalS < minInterval ? TOO_SOON : intervalS > maxInterval ? TOO_LATE : FIRST_POINT;
      }
    }
    return rows.subarray(0, count);
  }

  private measureGroundSpeeds(
    { lat, lon }: Stretch,
    rows: Uint32Array,
    intervalsS: Float64Array,
    hundredths: Float64Array,
  ): void {
    const { position } = this;
    const { earthRadius } = this.parameters;
    for (let k = 0; k < rows.length; k++) {
      const i = rows[k];
      hundredths[i] = divideRounded(position.moveTo(lat[i], lon[i], earthRadius), intervalsS[i]);
    }
  }

  private measureStepSpeeds(
    steps: Float64Array,
    rows: Uint32Array,
    intervalsS: Float64Array,
    hundredths: Float64Array,
  ): void {
    for (let k = 0; k < rows.length; k++) {
      const i = rows[k];
      hundredths[i] = toHundredths((steps[i] - this.previousSteps) / intervalsS[i]);
      this.previousSteps = steps[i];
    }
  }

  /** Steps 4, 5 and 7. */
  private classify({ lat, lon }: Stretch, rows: Uint32Array, intervalsS: Float64Array, speeds: Speeds): void {
    const { parameters, usesSteps, motion, verdicts, seen, keptPoints, keptModes, keptTimeStepsS } = this;
    const { timeStepS, stepHundredths, groundHundredths } = speeds;
    for (let k = 0; k < rows.length; k++) {
      const i = rows[k];
      if (Number.isNaN(intervalsS[i])) continue;
      const verdict = usesSteps
        ? judgeSpeeds(stepHundredths[i], groundHundredths[i], parameters)
        : motion
          ? judgeWithMotion(stepHundredths[i], groundHundredths[i], parameters)
          : judgeGroundSpeed(groundHundredths[i], parameters);
      verdicts[seen + i] = verdict;
      if (!isClassified(verdict)) continue;
      if (motion && !Number.isNaN(stepHundredths[i])) this.pointsWithMotionSteps++;
      keptPoints[this.kept] = seen + i;
      keptModes[this.kept] = verdict & 1;
      keptTimeStepsS[this.kept++] = timeStepS[i];
      if (verdict !== STILL_WALKING || stepHundredths[i] > 0) continue;
      if (!this.staticPosition.isAt(lat[i], lon[i]) || parameters.activityDistance === 0)
        this.leaveStaticPoint(lat[i], lon[i]);
      this.staticPoint = seen + i;
    }
  }

  /** Where no position came for too long, the points that thinning would have kept are lost, not thinned out. */
  private passOver(timeMs: number, previousMs: number): number {
    const isInReach = timeMs - previousMs <= 1000 * this.parameters.maxInterval;
    if (isInReach || timeMs - this.lastMissedMs < this.thinningMs) return THINNED;
    this.lastMissedMs = timeMs;
    return NO_POSITION;
  }

  private leaveStaticPoint(lat: number, lon: number): void {
    const distanceCm = this.staticPosition.moveTo(lat, lon, this.parameters.earthRadius);
    if (distanceCm / 100 >= this.parameters.activityDistance) this.verdicts[this.staticPoint] |= ACTIVITY_POINT;
  }
}
