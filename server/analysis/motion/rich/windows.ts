import type { Windows } from '../recipe.ts';
import { recordingsOf, type Samples } from '../samples.ts';
import { FEATURES, WINDOW_STEPS, writeFeatures } from './features.ts';
import { type Axes, resample, STEP_MS } from './resample.ts';

/** Phones drop a few samples now and then. A longer silence could hide a whole step. */
const MAX_GAP_MS = 250;
/** Less holds no whole stride. */
const MIN_RECORDING_MS = 1500;
const HOP_STEPS = WINDOW_STEPS / 2;

interface Cut {
  readonly axes: Axes;
  readonly startMs: number;
  readonly endMs: number;
}

/** Spreads windows evenly from the first sample to the last. A recording shorter than a window is one window. */
function cutsOf(recording: Samples): Cut[] {
  const { timeMs } = recording;
  const lastMs = timeMs[timeMs.length - 1];
  if (lastMs - timeMs[0] < MIN_RECORDING_MS) return [];
  const [x, y, z] = resample(recording);
  const spareSteps = Math.max(0, x.length - WINDOW_STEPS);
  const hops = Math.ceil(spareSteps / HOP_STEPS);
  let first = 0;
  let last = 0;
  return Array.from({ length: hops + 1 }, (_, hop) => {
    const start = Math.round((hop * spareSteps) / Math.max(1, hops));
    const end = start + WINDOW_STEPS;
    while (timeMs[first] - timeMs[0] < start * STEP_MS) first++;
    while (timeMs[last + 1] - timeMs[0] < end * STEP_MS) last++;
    const axes = [x.subarray(start, end), y.subarray(start, end), z.subarray(start, end)] as const;
    return { axes, startMs: timeMs[first], endMs: hop === hops ? lastMs : timeMs[last] };
  });
}

export function richWindowsOf(samples: Samples): Windows {
  const cuts = Array.from(recordingsOf(samples, MAX_GAP_MS), cutsOf).flat();
  const features = FEATURES.length;
  const values = new Float32Array(cuts.length * features);
  for (const [at, { axes }] of cuts.entries()) writeFeatures(axes, values.subarray(at * features, (at + 1) * features));
  return {
    rows: { values, features },
    startMs: Float64Array.from(cuts, (cut) => cut.startMs),
    endMs: Float64Array.from(cuts, (cut) => cut.endMs),
  };
}
