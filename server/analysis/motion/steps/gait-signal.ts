/** A recording as the step counter sees it: on an even clock, free of drift, and alike in any orientation. */
import type { Samples } from '../samples.ts';

/** 25 Hz keeps all of a gait that tells its rhythm. */
export const TICK_MS = 40;

/** Slower changes than a mean over this many ticks to either side can follow are posture, not gait. */
const DRIFT_REACH = 20;
const BLOCK_TICKS = 25;
/** The blocks to either side over which a direction of movement is found. */
const DIRECTION_REACH = 2;

type Axes = readonly Float32Array[];

export interface GaitSignal {
  readonly firstMs: number;
  readonly axes: Axes;
  /** The rise and fall of the body, in m/s². */
  readonly bounce: Float32Array;
}

/** The mean, over each tick, of the line through the samples. Averaging keeps fast vibration from aliasing. */
function resampled(timeMs: Float64Array, values: Float64Array, firstMs: number, ticks: number): Float32Array {
  const means = new Float32Array(ticks);
  let edgeMs = firstMs - TICK_MS / 2;
  let area = 0;
  for (let i = 1, tick = -1; i < timeMs.length && tick < ticks; i++) {
    let fromMs = timeMs[i - 1];
    let from = values[i - 1];
    if (timeMs[i] === fromMs) continue;
    for (; edgeMs <= timeMs[i] && tick < ticks; tick++, edgeMs += TICK_MS) {
      const atEdge =
        values[i - 1] + ((values[i] - values[i - 1]) * (edgeMs - timeMs[i - 1])) / (timeMs[i] - timeMs[i - 1]);
      if (tick >= 0) means[tick] = (area + (from + atEdge) * (edgeMs - fromMs)) / (2 * TICK_MS);
      area = 0;
      fromMs = edgeMs;
      from = atEdge;
    }
    area += (from + values[i]) * (timeMs[i] - fromMs);
  }
  return means;
}

function movingMean(values: Float32Array, reach: number): Float32Array {
  const { length } = values;
  const means = new Float32Array(length);
  let sum = 0;
  for (let i = -reach; i < length; i++) {
    if (i + reach < length) sum += values[i + reach];
    if (i > reach) sum -= values[i - reach - 1];
    if (i >= 0) means[i] = sum / (Math.min(i + reach, length - 1) - Math.max(i - reach, 0) + 1);
  }
  return means;
}

/** Takes out what is slower than a mean over `reach` ticks to either side, and the jolts above about 4 Hz. */
function bandPassed(values: Float32Array, reach: number): Float32Array {
  const drift = movingMean(values, reach);
  for (let i = 0; i < values.length; i++) drift[i] = values[i] - drift[i];
  return movingMean(movingMean(drift, 1), 1);
}

/** The share of a wave's amplitude that `bandPassed` leaves, in the range of steps. */
export function gainAt(hertz: number): number {
  return ((1 + 2 * Math.cos((2 * Math.PI * hertz * TICK_MS) / 1000)) / 3) ** 2;
}

function magnitudes({ x, y, z }: Samples): Float64Array {
  const lengths = new Float64Array(x.length);
  for (let i = 0; i < x.length; i++) lengths[i] = Math.sqrt(x[i] * x[i] + y[i] * y[i] + z[i] * z[i]);
  return lengths;
}

/** Turns a unit vector to the direction in which the axes vary most over some ticks, by power iteration. */
function strongestDirection(axes: Axes, start: number, end: number, guess: readonly number[]): readonly number[] {
  const covariance = axes.map((one) =>
    axes.map((other) => {
      let sum = 0;
      for (let i = start; i < end; i++) sum += one[i] * other[i];
      return sum;
    }),
  );
  let direction = guess;
  for (let round = 0; round < 4; round++) {
    // The nudge gets it away from a direction in which nothing moves.
    const [a, b, c] = [direction[0] + 0.001, direction[1] + 0.002, direction[2] + 0.004];
    const next = covariance.map((row) => row[0] * a + row[1] * b + row[2] * c);
    const length = Math.hypot(...next);
    if (length > 0) direction = next.map((part) => part / length);
  }
  return direction;
}

/**
 * With no gravity to show which way is up, the magnitude would fold each step into two. The direction that moves most
 * at the pace of steps stands in for the vertical.
 */
function alongStrongestDirection(axes: Axes): Float32Array {
  const [x, y, z] = axes;
  const atStepPace = axes.map((axis) => bandPassed(axis, DRIFT_REACH / 4));
  const along = new Float32Array(x.length);
  const reach = DIRECTION_REACH * BLOCK_TICKS;
  let direction: readonly number[] = [0, 0, 1];
  for (let start = 0; start < x.length; start += BLOCK_TICKS) {
    const end = Math.min(start + BLOCK_TICKS, x.length);
    direction = strongestDirection(atStepPace, Math.max(start - reach, 0), Math.min(end + reach, x.length), direction);
    for (let i = start; i < end; i++) along[i] = x[i] * direction[0] + y[i] * direction[1] + z[i] * direction[2];
  }
  return along;
}

/** Ticks fall on multiples of `TICK_MS`, so that where a recording is cut does not move them. */
export function gaitSignalOf(recording: Samples, hasGravity: boolean): GaitSignal {
  const { timeMs, x, y, z } = recording;
  const firstMs = Math.ceil(timeMs[0] / TICK_MS + 0.5) * TICK_MS;
  const ticks = Math.max(Math.floor((timeMs[timeMs.length - 1] - firstMs) / TICK_MS + 0.5), 0);
  const prepared = (values: Float64Array): Float32Array =>
    bandPassed(resampled(timeMs, values, firstMs, ticks), DRIFT_REACH);
  const axes = [x, y, z].map(prepared);
  return { firstMs, axes, bounce: hasGravity ? prepared(magnitudes(recording)) : alongStrongestDirection(axes) };
}

export function sliceSignal({ firstMs, axes, bounce }: GaitSignal, start: number, end: number): GaitSignal {
  return {
    firstMs: firstMs + start * TICK_MS,
    axes: axes.map((axis) => axis.subarray(start, end)),
    bounce: bounce.subarray(start, end),
  };
}
