import type { Samples } from '../../analysis/motion/samples.ts';
import { Random, STREAM } from '../../core/random.ts';
import { sumOf } from '../../core/sum.ts';
import { FIRST_MIDNIGHT_EPOCH_S, HOUR_S } from '../calendar.ts';
import { ACTIVITIES, type Activity, GAITS } from './activities.ts';
import { createWearer, STRIDE_PARTS, strideTable, type Wearer } from './wearer.ts';

/** A time spent in one activity. */
export interface Bout {
  readonly activity: Activity;
  readonly durationS: number;
  /** A pause in the recording before the bout. */
  readonly gapS?: number;
}

export interface MotionOptions {
  readonly seed: number;
  /** Which person, from 0. */
  readonly index: number;
  readonly bouts: readonly Bout[];
  /** Defaults to 50. */
  readonly rateHz?: number;
  /** Defaults to 2016-07-11T00:00:00Z. */
  readonly startMs?: number;
}

export interface LabelledSamples extends Samples {
  /** Indexes into `ACTIVITIES`. */
  readonly activity: Uint8Array;
  /** The true number of steps taken. */
  readonly steps: number;
}

const DEFAULT_START_MS = (FIRST_MIDNIGHT_EPOCH_S + 8 * HOUR_S) * 1000;
const DRIFT_MEMORY_S = 3;
/** Standard deviations of a stride's pace and force, as shares. */
const PACE_SPREAD = 0.025;
const FORCE_SPREAD = 0.07;

/** Mean 0 and variance 1, at a fraction of the cost of a normal draw. */
function noise(random: Random): number {
  return (random.next() - random.next()) * Math.sqrt(6);
}

/** Fills the axes with one bout, and returns its strides. */
function recordBout(
  axes: readonly Float64Array[],
  activity: Activity,
  wearer: Wearer,
  rateHz: number,
  random: Random,
): number {
  const gait = GAITS[activity];
  // The phone never settles in the pocket in quite the same way twice.
  const table = strideTable(gait, {
    ...wearer,
    yawRad: wearer.yawRad + 0.05 * noise(random),
    postureRad: wearer.postureRad + 0.03 * noise(random),
  });
  const means = axes.map((_, axis) => sumOf(table.filter((_value, at) => at % 3 === axis)) / STRIDE_PARTS);
  const driftKept = Math.exp(-1 / (DRIFT_MEMORY_S * rateHz));
  const driftAdded = gait.driftMps2 * Math.sqrt(1 - driftKept ** 2);
  const drifts = new Float64Array(3);
  let strides = 0;
  let stridesPerSample = 0;
  let force = 1;
  for (let i = 0, drawnFor = -1; i < axes[0].length; i++, strides += stridesPerSample) {
    if (Math.floor(strides) > drawnFor) {
      drawnFor = Math.floor(strides);
      stridesPerSample = (gait.stridesPerS * wearer.cadence * (1 + PACE_SPREAD * noise(random))) / rateHz;
      force = 1 + FORCE_SPREAD * noise(random);
    }
    const row = 3 * Math.floor((strides - drawnFor) * STRIDE_PARTS);
    for (let axis = 0; axis < 3; axis++) {
      drifts[axis] = drifts[axis] * driftKept + driftAdded * noise(random);
      const value =
        means[axis] + force * (table[row + axis] - means[axis]) + drifts[axis] + gait.shakeMps2 * noise(random);
      // Adding 0 turns −0 into 0, as writing and reading the value would.
      axes[axis][i] = Math.round(value * 1000) / 1000 + 0;
    }
  }
  return strides;
}

/** Synthetic samples of an accelerometer, with gravity, for a phone in a trouser pocket. Times are whole milliseconds. */
export function simulateMotion({
  seed,
  index,
  bouts,
  rateHz = 50,
  startMs = DEFAULT_START_MS,
}: MotionOptions): LabelledSamples {
  const wearer = createWearer(seed, index);
  const random = new Random(STREAM.motion, seed, index, startMs % 2 ** 31);
  const counts = bouts.map(({ durationS }) => Math.round(durationS * rateHz));
  const [timeMs, x, y, z] = [0, 1, 2, 3].map(() => new Float64Array(sumOf(counts)));
  const codes = new Uint8Array(timeMs.length);
  let start = 0;
  let originMs = startMs;
  let steps = 0;
  for (const [bout, { activity, gapS = 0 }] of bouts.entries()) {
    const end = start + counts[bout];
    originMs += gapS * 1000;
    for (let i = start; i < end; i++) timeMs[i] = Math.round(originMs + (i * 1000) / rateHz);
    codes.fill(ACTIVITIES.indexOf(activity), start, end);
    const strides = recordBout(
      [x, y, z].map((axis) => axis.subarray(start, end)),
      activity,
      wearer,
      rateHz,
      random,
    );
    if (GAITS[activity].impactMps2 > 0) steps += Math.ceil(2 * strides);
    start = end;
  }
  return { timeMs, x, y, z, activity: codes, steps };
}
