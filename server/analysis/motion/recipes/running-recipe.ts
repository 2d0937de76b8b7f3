/** The published recipe in which every sample has a window: itself and up to ten before it. */
import { allocateValues, withTemporaryColumns } from '../../../core/column-memory.ts';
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

/** The columns that each axis gets, in the order of `writeAxis`. */
const STATISTICS = ['mean', 'abs_deviation', 'mean_abs_deviation', 'variance', 'std'] as const;

/** In one piece of memory, which is cheaper to get and to collect. */
function allocateColumns(columns: number, rows: number): Float64Array[] {
  const memory = allocateValues(columns * rows);
  return Array.from({ length: columns }, (_, column) => memory.subarray(column * rows, (column + 1) * rows));
}

function windowMean(values: Float64Array, row: number): number {
  const first = Math.max(0, row - EARLIER_SAMPLES);
  let sum = 0;
  for (let at = first; at <= row; at++) sum += values[at];
  return sum / (row - first + 1);
}

/**
 * `windowMean` of each row, several times faster: two rows at a time, from the sums of the five pairs before them. A
 * sliding sum would carry the rounding error of one wild value on for ever.
 */
function writeRunningMeans(values: Float64Array, means: Float64Array): void {
  const count = values.length;
  for (let row = 0; row < Math.min(count, EARLIER_SAMPLES); row++) means[row] = windowMean(values, row);
  if (count <= EARLIER_SAMPLES) return;
  const share = 1 / (EARLIER_SAMPLES + 1);
  let a = values[0] + values[1];
  let b = values[2] + values[3];
  let c = values[4] + values[5];
  let d = values[6] + values[7];
  let e = values[8] + values[9];
  for (let row = 10; row < count - 1; row += 2) {
    const value = values[row];
    const inBoth = b + c + (d + e) + value;
    const next = values[row + 1];
    means[row] = (a + inBoth) * share;
    means[row + 1] = (values[row - 9] + next + inBoth) * share;
    a = b;
    b = c;
    c = d;
    d = e;
    e = value + next;
  }
  // Summed in the loop's order, so that a row's mean is the same whether or not another row follows.
  if (count % 2 === 1) means[count - 1] = (a + (b + c + (d + e) + values[count - 1])) * share;
}

function writeDeviations(
  values: Float64Array,
  means: Float64Array,
  deviations: Float64Array,
  squares: Float64Array,
): void {
  for (let row = 0; row < values.length; row++) {
    const deviation = Math.abs(values[row] - means[row]);
    deviations[row] = deviation;
    squares[row] = deviation * deviation;
  }
}

function writeRoots(values: Float64Array, roots: Float64Array): void {
  for (let row = 0; row < values.length; row++) roots[row] = Math.sqrt(values[row]);
}

/** A sample deviates from the mean of its own window, not from that of each later window that holds it. */
function writeAxis(values: Float64Array, columns: readonly Float64Array[]): void {
  const [means, deviations, meanDeviations, variances, stds] = columns;
  writeRunningMeans(values, means);
  // The squares are needed only until the roots take their place.
  writeDeviations(values, means, deviations, stds);
  writeRunningMeans(deviations, meanDeviations);
  writeRunningMeans(stds, variances);
  writeRoots(variances, stds);
}

function writeResultants({ x, y, z }: Samples, resultants: Float64Array): void {
  for (let row = 0; row < x.length; row++)
    resultants[row] = Math.sqrt(x[row] * x[row] + y[row] * y[row] + z[row] * z[row]);
}

/** A row for each sample, with its time and axes. As published, windows reach over gaps. */
export function runningFeatures(samples: Samples): Table {
  const rows = samples.timeMs.length;
  const [resultants, meanResultants, ...rest] = allocateColumns(2 + AXES.length * STATISTICS.length, rows);
  writeResultants(samples, resultants);
  writeRunningMeans(resultants, meanResultants);
  const columns = new Map<string, Column>([['time', { values: samples.timeMs }]]);
  for (const [index, axis] of AXES.entries()) {
    columns.set(axis, { values: samples[axis] });
    writeAxis(samples[axis], rest.slice(index * STATISTICS.length));
  }
  for (const [statistic, name] of STATISTICS.entries()) {
    for (const [index, axis] of AXES.entries()) {
      columns.set(`${name}_${axis}`, { values: rest[index * STATISTICS.length + statistic] });
    }
  }
  columns.set('resultant', { values: resultants });
  columns.set('mean_resultant', { values: meanResultants });
  return { rows, columns };
}

function examplesOf(samples: Samples): Rows {
  const rows = samples.timeMs.length;
  const features = LEARNED_FEATURES.length;
  const values = new Float32Array(rows * features);
  withTemporaryColumns(() => {
    const columns = allocateColumns(STATISTICS.length, rows);
    const [means, , , , stds] = columns;
    for (const [index, axis] of AXES.entries()) {
      writeAxis(samples[axis], columns);
      for (let row = 0; row < rows; row++) {
        values[row * features + index] = means[row];
        values[row * features + AXES.length + index] = stds[row];
      }
    }
  });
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
