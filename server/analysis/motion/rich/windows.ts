import type { Rows } from '../../learn/bins.ts';
import type { Windows } from '../recipe.ts';
import { recordingsOf, type Samples, sliceSamples } from '../samples.ts';
import { FEATURES, writeFeatures } from './features.ts';
import { type Axes, resample, STEP_MS } from './resample.ts';
import { WINDOW_STEPS } from './signal.ts';
import { VARIATIONS, variationOf } from './variation.ts';

/** Phones drop a few samples now and then. A longer silence could hide a whole step. */
export const MAX_GAP_MS = 250;
/** Less holds no whole stride. */
const MIN_RECORDING_MS = 1500;
const HOP_STEPS = WINDOW_STEPS / 2;

/** One window, at the common rate and as it was recorded. */
interface Cut {
  readonly axes: Axes;
  readonly samples: Samples;
}

/** Spreads windows evenly from the first sample to the last. A recording shorter than a window is one window. */
function cutRecording(recording: Samples): Cut[] {
  const { timeMs } = recording;
  if (timeMs[timeMs.length - 1] - timeMs[0] < MIN_RECORDING_MS) return [];
  const [x, y, z] = resample(recording);
  const spareSteps = Math.max(0, x.length - WINDOW_STEPS);
  const hops = Math.ceil(spareSteps / HOP_STEPS);
  let firstRow = 0;
  let endRow = 0;
  return Array.from({ length: hops + 1 }, (_, hop) => {
    const start = Math.round((hop * spareSteps) / Math.max(1, hops));
    const end = start + WINDOW_STEPS;
    while (timeMs[firstRow] - timeMs[0] < start * STEP_MS) firstRow++;
    while (endRow < timeMs.length && timeMs[endRow] - timeMs[0] < end * STEP_MS) endRow++;
    const axes = [x.subarray(start, end), y.subarray(start, end), z.subarray(start, end)] as const;
    return { axes, samples: sliceSamples(recording, firstRow, endRow) };
  });
}

function cutsOf(samples: Samples): Cut[] {
  return Array.from(recordingsOf(samples, MAX_GAP_MS), cutRecording).flat();
}

function rowsOf(count: number, axesOf: (row: number) => Axes): Rows {
  const values = new Float32Array(count * FEATURES.length);
  for (let row = 0, cell = 0; row < count; row++) cell = writeFeatures(axesOf(row), values, cell);
  return { values, features: FEATURES.length };
}

export function richWindowsOf(samples: Samples): Windows {
  const cuts = cutsOf(samples);
  return {
    rows: rowsOf(cuts.length, (row) => cuts[row].axes),
    startMs: Float64Array.from(cuts, ({ samples: { timeMs } }) => timeMs[0]),
    endMs: Float64Array.from(cuts, ({ samples: { timeMs } }) => timeMs[timeMs.length - 1]),
  };
}

/** Each window as it is, followed by its variations. */
export function richExamplesOf(samples: Samples): Rows {
  const cuts = cutsOf(samples);
  const copies = 1 + VARIATIONS;
  return rowsOf(cuts.length * copies, (row) => {
    const cut = cuts[Math.floor(row / copies)];
    return row % copies === 0 ? cut.axes : variationOf(cut.samples, row % copies);
  });
}
