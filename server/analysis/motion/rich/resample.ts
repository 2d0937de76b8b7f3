import type { Samples } from '../samples.ts';

export const RATE_HZ = 20;
export const STEP_MS = 1000 / RATE_HZ;

/** The x, y and z of a recording, `STEP_MS` apart from its first sample on. */
export type Axes = readonly [x: Float64Array, y: Float64Array, z: Float64Array];

/** Half of the lowest sample rate that phones commonly give, so that faster ones show nothing more. */
const CUTOFF_HZ = 7.5;
const LOBE_MS = 500 / CUTOFF_HZ;
const LOBES = 3;
const REACH_MS = LOBES * LOBE_MS;
const KERNEL_STEPS_PER_MS = 8;

function sinc(turns: number): number {
  return turns === 0 ? 1 : Math.sin(Math.PI * turns) / (Math.PI * turns);
}

/** Lanczos' low-pass filter, from `-REACH_MS` to `REACH_MS`. */
const KERNEL = new Float64Array(Math.ceil(2 * REACH_MS * KERNEL_STEPS_PER_MS) + 2).map((_, at) => {
  const lobes = (at / KERNEL_STEPS_PER_MS - REACH_MS) / LOBE_MS;
  return Math.abs(lobes) < LOBES ? sinc(lobes) * sinc(lobes / LOBES) : 0;
});

/** Adds a value to the steps within its reach. `sums` has a weight and three weighted values for each step. */
function spread(sums: Float64Array, atMs: number, weight: number, x: number, y: number, z: number): void {
  const first = Math.max(0, Math.ceil((atMs - REACH_MS) / STEP_MS));
  const end = Math.min(sums.length, 4 * (Math.floor((atMs + REACH_MS) / STEP_MS) + 1));
  let tap = Math.round((first * STEP_MS - atMs + REACH_MS) * KERNEL_STEPS_PER_MS) | 0;
  for (let cell = 4 * first; cell < end; cell += 4, tap += STEP_MS * KERNEL_STEPS_PER_MS) {
    const share = weight * KERNEL[tap];
    sums[cell] += share;
    sums[cell + 1] += share * x;
    sums[cell + 2] += share * y;
    sums[cell + 3] += share * z;
  }
}

/** Into how many parts the time between two samples is cut, so that no hole is much wider than the filter's peak. */
function partsOf(spanMs: number): number {
  return Math.max(1, Math.ceil(spanMs / (1.1 * LOBE_MS)));
}

/**
 * Filters and resamples in one go. Each sample counts for the time around it, so jitter, bursts and changes of rate do
 * no harm. The recording must last some time, and have no gap.
 */
export function resample({ timeMs, x, y, z }: Samples): Axes {
  const last = timeMs.length - 1;
  const steps = Math.floor((timeMs[last] - timeMs[0]) / STEP_MS) + 1;
  const sums = new Float64Array(4 * steps);
  for (let at = 0, beforeMs = 0; at <= last; at++) {
    const atMs = timeMs[at] - timeMs[0];
    const spanMs = at < last ? timeMs[at + 1] - timeMs[at] : 0;
    const parts = partsOf(spanMs);
    const afterMs = spanMs / parts;
    spread(sums, atMs, (beforeMs + afterMs) / 2, x[at], y[at], z[at]);
    for (let part = 1; part < parts; part++) {
      const between = (axis: Float64Array): number => axis[at] + ((axis[at + 1] - axis[at]) * part) / parts;
      spread(sums, atMs + part * afterMs, afterMs, between(x), between(y), between(z));
    }
    beforeMs = afterMs;
  }
  const axisOf = (axis: number): Float64Array => {
    const values = new Float64Array(steps);
    for (let step = 0; step < steps; step++) values[step] = sums[4 * step + axis] / sums[4 * step];
    return values;
  };
  return [axisOf(1), axisOf(2), axisOf(3)];
}
