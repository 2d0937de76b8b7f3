/** The published recipe in which every sample has a window: itself and up to ten before it. */
import type { Column, Table } from '../../../core/table.ts';
import type { Rows } from '../../learn/bins.ts';
import type { Learner } from '../../learn/learner.ts';
import type { Recipe, Windows } from '../recipe.ts';
import { recordingsOf, type Samples } from '../samples.ts';

const PUBLISHED_LEARNER: Learner = { kind: 'forest', trees: 10, maxDepth: 20, bins: 32 };
const AXES = ['x', 'y', 'z'] as const;
const LEARNED_FEATURES = ['mean', 'std'].flatMap((statistic) => AXES.map((axis) => `${statistic}_${axis}`));
const EARLIER_SAMPLES = 10;
/** The published recipe knows no gaps. This one is long beside a window, and no slow sensor reaches it. */
const MAX_GAP_MS = 1000;

/** Each window is summed afresh: a sliding sum would carry the rounding error of one wild value on for ever. */
function runningMeans(values: Float64Array): Float64Array {
  const means = new Float64Array(values.length);
  for (let row = 0; row < values.length; row++) {
    const first = Math.max(0, row - EARLIER_SAMPLES);
    let sum = 0;
    for (let at = first; at <= row; at++) sum += values[at];
    means[row] = sum / (row - first + 1);
  }
  return means;
}

/** A sample deviates from the mean of its own window, not from that of each later window that holds it. */
function statisticsOf(values: Float64Array): Record<'mean' | 'deviation' | 'variance' | 'std', Float64Array> {
  const mean = runningMeans(values);
  const deviation = new Float64Array(values.length);
  const squares = new Float64Array(values.length);
  for (let row = 0; row < values.length; row++) {
    deviation[row] = Math.abs(values[row] - mean[row]);
    squares[row] = deviation[row] * deviation[row];
  }
  const variance = runningMeans(squares);
  const std = squares;
  for (let row = 0; row < values.length; row++) std[row] = Math.sqrt(variance[row]);
  return { mean, deviation, variance, std };
}

/** A row for each sample, with its time. As published, windows reach over gaps. */
export function runningFeatures(samples: Samples): Table {
  const { timeMs, x, y, z } = samples;
  const axes = AXES.map((axis) => statisticsOf(samples[axis]));
  const columns = new Map<string, Column>([['time', { values: timeMs }]]);
  function addAxes(name: string, valuesOf: (axis: number) => Float64Array): void {
    for (const [index, axis] of AXES.entries()) columns.set(`${name}${axis}`, { values: valuesOf(index) });
  }
  addAxes('', (axis) => samples[AXES[axis]]);
  addAxes('mean_', (axis) => axes[axis].mean);
  addAxes('abs_deviation_', (axis) => axes[axis].deviation);
  addAxes('mean_abs_deviation_', (axis) => runningMeans(axes[axis].deviation));
  addAxes('variance_', (axis) => axes[axis].variance);
  addAxes('std_', (axis) => axes[axis].std);
  const resultant = new Float64Array(timeMs.length);
  for (let row = 0; row < x.length; row++)
    resultant[row] = Math.sqrt(x[row] * x[row] + y[row] * y[row] + z[row] * z[row]);
  columns.set('resultant', { values: resultant });
  columns.set('mean_resultant', { values: runningMeans(resultant) });
  return { rows: timeMs.length, columns };
}

function examplesOf(samples: Samples): Rows {
  const features = LEARNED_FEATURES.length;
  const values = new Float32Array(samples.timeMs.length * features);
  for (const [index, axis] of AXES.entries()) {
    const { mean, std } = statisticsOf(samples[axis]);
    for (let row = 0; row < mean.length; row++) {
      values[row * features + index] = mean[row];
      values[row * features + AXES.length + index] = std[row];
    }
  }
  return { values, features };
}

/** Only whole windows: the first samples after a gap show no spread yet, and would pass for sitting or standing. */
function windowsOf(samples: Samples): Windows {
  const features = LEARNED_FEATURES.length;
  const recordings = [...recordingsOf(samples, MAX_GAP_MS)].filter(({ timeMs }) => timeMs.length > EARLIER_SAMPLES);
  const count = recordings.reduce((sum, { timeMs }) => sum + timeMs.length - EARLIER_SAMPLES, 0);
  const values = new Float32Array(count * features);
  const startMs = new Float64Array(count);
  const endMs = new Float64Array(count);
  let row = 0;
  for (const recording of recordings) {
    values.set(examplesOf(recording).values.subarray(EARLIER_SAMPLES * features), row * features);
    startMs.set(recording.timeMs.subarray(0, -EARLIER_SAMPLES), row);
    endMs.set(recording.timeMs.subarray(EARLIER_SAMPLES), row);
    row += recording.timeMs.length - EARLIER_SAMPLES;
  }
  return { rows: { values, features }, startMs, endMs };
}

export function runningRecipe({ learner = PUBLISHED_LEARNER }: { readonly learner?: Learner } = {}): Recipe {
  return { features: LEARNED_FEATURES, learner, windowsOf, examplesOf };
}
