/** Running totals over the hops, kept at the end of each slice, so that a window of any length costs one subtraction. */
import { cosineOfLatitude, METRES_PER_DEGREE, wrapLongitude } from '../../distance.ts';
import { type Fixes, metresApart, secondsApart } from '../fixes.ts';
import { hopEnd, type Slices } from './slices.ts';

/** The upper ends of the bands of speed, in m/s. One more band lies above them. */
export const BAND_TOPS_MPS = [0.5, 2, 3.5, 6, 9, 13, 18, 25];

/** Where each total is in a row. */
export const TOTAL = {
  seconds: 0,
  metres: 1,
  eastM: 2,
  northM: 3,
  unseenMetres: 4,
  unseenSeconds: 5,
  /** Each times the hop's metres. */
  speed: 6,
  speedCubed: 7,
  hopSeconds: 8,
  /** Of the hops that are not at rest. */
  speedChange: 9,
  speedChangeSquared: 10,
  jerk: 11,
  hardSeconds: 12,
  steadyMetres: 13,
  turning: 14,
  swerve: 15,
  sharpTurns: 16,
  straightMetres: 17,
  slowdowns: 18,
  /** The peak speed before each slowdown. */
  peaks: 19,
  briefHalts: 20,
  middlingHalts: 21,
  longHalts: 22,
  steps: 23,
  stepSeconds: 24,
  speedGain: 25,
  /** Each gain of speed times its acceleration and its speed: the engine's power for each kilogram. */
  pull: 26,
  /** Of the hops that are well under way, where rails run smoother than roads. */
  briskSeconds: 27,
  briskSpeedChange: 28,
  briskJerk: 29,
  briskTurning: 30,
  /** The seconds in the first band of speed; the others follow. */
  bands: 31,
} as const;
export const TOTALS = TOTAL.bands + BAND_TOPS_MPS.length + 1;

export interface Timeline extends Slices {
  /** Row `n` holds the totals of all slices before slice `n`. */
  readonly totals: Float64Array;
}

/** Keeps one wild hop from swamping the powers of speed. */
const TOP_MPS = 70;
const UNSEEN_S = 45;
const RESTING_MPS = 0.5;
const BRISK_MPS = 7;
const HARD_MPS2 = 0.6;
const STEADY_MPS2 = 0.1;
const SHARP_TURN_COSINE = 0.85;
const STRAIGHT_SINE = 0.02;
const HALTED_MPS = 1;
const UNDER_WAY_MPS = 3;
const BRIEF_HALT_S = 12;
const LONG_HALT_S = 50;

/** Adds up one trip's hops, in order. */
class HopCounter {
  private readonly sums: Float64Array;
  private seconds = 0;
  private mps = 0;
  private eastMps = 0;
  private northMps = 0;
  private mps2 = 0;
  private peakMps = 0;
  /** NaN except in a slowdown. */
  private troughMps = 0;
  private haltedS = 0;

  constructor(sums: Float64Array) {
    this.sums = sums;
  }

  add(seconds: number, metres: number, eastM: number, northM: number): void {
    const { sums } = this;
    const mps = Math.min(metres / seconds, TOP_MPS);
    sums[TOTAL.seconds] += seconds;
    sums[TOTAL.metres] += metres;
    sums[TOTAL.eastM] += eastM;
    sums[TOTAL.northM] += northM;
    sums[TOTAL.speed] += mps * metres;
    sums[TOTAL.speedCubed] += mps * mps * mps * metres;
    sums[TOTAL.hopSeconds] += seconds * metres;
    if (seconds > UNSEEN_S) {
      sums[TOTAL.unseenMetres] += metres;
      sums[TOTAL.unseenSeconds] += seconds;
    }
    let band = 0;
    while (band < BAND_TOPS_MPS.length && mps > BAND_TOPS_MPS[band]) band++;
    sums[TOTAL.bands + band] += seconds;

    if (this.seconds > 0 && Math.max(mps, this.mps) > RESTING_MPS) this.addSpeedChange(seconds, mps);
    if (Math.min(mps, this.mps) > RESTING_MPS) this.addTurn(metres, mps, eastM / seconds, northM / seconds);
    this.addHalts(seconds, mps);
    this.seconds = seconds;
    this.mps = mps;
    this.eastMps = eastM / seconds;
    this.northMps = northM / seconds;
  }

  private addSpeedChange(seconds: number, mps: number): void {
    const { sums } = this;
    const change = Math.abs(mps - this.mps);
    const mps2 = (2 * (mps - this.mps)) / (seconds + this.seconds);
    sums[TOTAL.speedChange] += change;
    sums[TOTAL.speedChangeSquared] += change * Math.abs(mps2);
    const jerk = Math.abs(mps2 - this.mps2) * Math.min(seconds, this.seconds);
    const gain = change * +(mps2 > 0);
    const brisk = +(Math.min(mps, this.mps) > BRISK_MPS);
    sums[TOTAL.jerk] += jerk;
    sums[TOTAL.speedGain] += gain;
    sums[TOTAL.pull] += gain * mps2 * mps;
    sums[TOTAL.briskSeconds] += brisk * seconds;
    sums[TOTAL.briskSpeedChange] += brisk * change;
    sums[TOTAL.briskJerk] += brisk * jerk;
    sums[TOTAL.hardSeconds] += seconds * +(Math.abs(mps2) > HARD_MPS2);
    sums[TOTAL.steadyMetres] += mps * seconds * +(Math.abs(mps2) < STEADY_MPS2);
    this.mps2 = mps2;
  }

  private addTurn(metres: number, mps: number, eastMps: number, northMps: number): void {
    const dot = eastMps * this.eastMps + northMps * this.northMps;
    const cross = eastMps * this.northMps - northMps * this.eastMps;
    const size = Math.sqrt(dot * dot + cross * cross);
    if (size === 0) return;
    const { sums } = this;
    // The chord of the angle, which is as good as the angle and needs no arc tangent.
    const turn = Math.sqrt(Math.max(0, 2 - (2 * dot) / size));
    const slowerMps = Math.min(mps, this.mps);
    sums[TOTAL.turning] += turn;
    sums[TOTAL.briskTurning] += turn * +(slowerMps > BRISK_MPS);
    sums[TOTAL.swerve] += turn * slowerMps;
    sums[TOTAL.sharpTurns] += +(dot < SHARP_TURN_COSINE * size && slowerMps > UNDER_WAY_MPS);
    sums[TOTAL.straightMetres] += metres * +(turn < STRAIGHT_SINE);
  }

  /** A slowdown is a fall to half of the peak speed. It is counted, with its halt, once the speed is back up. */
  private addHalts(seconds: number, mps: number): void {
    const { sums, haltedS } = this;
    if (Number.isNaN(this.troughMps)) {
      this.peakMps = Math.max(this.peakMps, mps);
      if (mps > this.peakMps / 2) return;
      this.troughMps = mps;
    }
    this.troughMps = Math.min(this.troughMps, mps);
    if (mps < HALTED_MPS) this.haltedS += seconds;
    if (mps < UNDER_WAY_MPS + 1.2 * this.troughMps) return;
    if (this.peakMps > 0) {
      sums[TOTAL.slowdowns]++;
      sums[TOTAL.peaks] += this.peakMps;
      if (haltedS > 0) sums[TOTAL.briefHalts + +(haltedS > BRIEF_HALT_S) + +(haltedS > LONG_HALT_S)]++;
    }
    this.peakMps = mps;
    this.troughMps = Number.NaN;
    this.haltedS = 0;
  }
}

/** A counter that never rises is a device with no pedometer. */
function workingSteps({ steps }: Fixes): Float64Array | undefined {
  const lowest = steps?.find((count) => !Number.isNaN(count));
  return steps?.some((count) => count > 0 && count !== lowest) ? steps : undefined;
}

export function timelineOf(fixes: Fixes, slices: Slices): Timeline {
  const { timeMs, lat, lon } = fixes;
  const { count, firstFixes, lastFixes, tripStarts } = slices;
  const steps = workingSteps(fixes);
  const totals = new Float64Array((count + 1) * TOTALS);
  const sums = new Float64Array(TOTALS);
  for (let trip = 0, slice = 0; slice < count; trip++) {
    const counter = new HopCounter(sums);
    for (; slice < tripStarts[trip + 1]; slice++) {
      const metresPerDegreeEast = METRES_PER_DEGREE * cosineOfLatitude(lat[firstFixes[slice]]);
      for (let from = firstFixes[slice], to = from; from < lastFixes[slice]; from = to) {
        to = hopEnd(timeMs, from, lastFixes[slice]);
        const seconds = secondsApart(fixes, from, to);
        const eastM = wrapLongitude(lon[to] - lon[from]) * metresPerDegreeEast;
        counter.add(seconds, metresApart(fixes, from, to), eastM, (lat[to] - lat[from]) * METRES_PER_DEGREE);
        // A reset, or a missing count, says nothing about the hop.
        if (steps === undefined || !(steps[to] >= steps[from])) continue;
        sums[TOTAL.steps] += steps[to] - steps[from];
        sums[TOTAL.stepSeconds] += seconds;
      }
      totals.set(sums, (slice + 1) * TOTALS);
    }
  }
  return { ...slices, totals };
}

/** One total over the slices from `start` up to `end`. */
export function totalOf({ totals }: Timeline, total: number, start: number, end: number): number {
  return totals[end * TOTALS + total] - totals[start * TOTALS + total];
}

export function speedMpsOf(timeline: Timeline, slice: number): number {
  return totalOf(timeline, TOTAL.metres, slice, slice + 1) / totalOf(timeline, TOTAL.seconds, slice, slice + 1);
}
