/**
 * The splits of boosting. Each most raises the sum, over both sides and all outputs, of
 * (sum of targets)² / (sum of weights), where the targets are gradients and the weights curvatures.
 */
import type { BinnedRows } from './bins.ts';
import type { Split, Splitter } from './grow-tree.ts';

export interface Gradients {
  readonly binned: BinnedRows;
  readonly outputs: number;
  /** For each row, its weight and then its `outputs` weighted targets. */
  readonly targets: Float64Array;
  /** The features that the tree may split on. */
  readonly features: readonly number[];
  /** Above 0. */
  readonly minLeafWeight: number;
  /** Added to the weight of each side, which holds back splits that rest on little. */
  readonly damping: number;
}

/** A smaller gain is rounding error. */
const MIN_GAIN = 1e-9;

/** For each feature and bin, the sums of the rows' weights and targets. */
function histogramOf({ binned, outputs, targets, features }: Gradients, rows: Uint32Array): Float64Array {
  const { bins } = binned;
  const width = outputs + 1;
  const histogram = new Float64Array(features.length * bins * width);
  const cells = new Int32Array(features.length);
  const columns = features.map((feature) => binned.columns[feature]);
  for (let at = 0; at < rows.length; at++) {
    const row = rows[at];
    for (let slot = 0; slot < cells.length; slot++) cells[slot] = (slot * bins + columns[slot][row]) * width;
    // Three sums at a time, since the loop costs more than an addition.
    let sum = 0;
    for (; sum + 3 <= width; sum += 3) {
      const first = targets[row * width + sum];
      const second = targets[row * width + sum + 1];
      const third = targets[row * width + sum + 2];
      for (let slot = 0; slot < cells.length; slot++) {
        const cell = (cells[slot] + sum) | 0;
        histogram[cell] += first;
        histogram[cell + 1] += second;
        histogram[cell + 2] += third;
      }
    }
    for (; sum < width; sum++) {
      for (let slot = 0; slot < cells.length; slot++) histogram[cells[slot] + sum] += targets[row * width + sum];
    }
  }
  return histogram;
}

function bestSplit(gradients: Gradients, histogram: Float64Array): Split | undefined {
  const { binned, outputs, features, minLeafWeight, damping } = gradients;
  const { bins } = binned;
  const width = outputs + 1;
  const total = new Float64Array(width);
  for (let cell = 0; cell < bins * width; cell++) total[cell % width] += histogram[cell];
  let bestScore = MIN_GAIN + total.subarray(1).reduce((sum, value) => sum + value * value, 0) / (total[0] + damping);
  let best: Split | undefined;
  const below = new Float64Array(width);
  for (const [slot, feature] of features.entries()) {
    below.fill(0);
    for (let bin = 0; bin < binned.edges[feature].length; bin++) {
      const cell = (slot * bins + bin) * width;
      below[0] += histogram[cell];
      let squaresBelow = 0;
      let squaresAbove = 0;
      for (let sum = 1; sum < width; sum++) {
        below[sum] += histogram[cell + sum];
        squaresBelow += below[sum] * below[sum];
        squaresAbove += (total[sum] - below[sum]) * (total[sum] - below[sum]);
      }
      const weightAbove = total[0] - below[0];
      const score = squaresBelow / (below[0] + damping) + squaresAbove / (weightAbove + damping);
      if (score <= bestScore || below[0] < minLeafWeight || weightAbove < minLeafWeight) continue;
      bestScore = score;
      best = { feature, bin };
    }
  }
  return best;
}

/** For the node that holds `rows`. */
export function gradientSplitter(
  gradients: Gradients,
  rows: Uint32Array,
  histogram: Float64Array = histogramOf(gradients, rows),
): Splitter {
  return {
    bestSplit: () => bestSplit(gradients, histogram),
    forChildren(parts: readonly Uint32Array[]): Splitter[] {
      // Only the smaller child is counted: the other's histogram is what remains of the parent's.
      const smaller = parts[0].length < parts[1].length ? 0 : 1;
      const counted = histogramOf(gradients, parts[smaller]);
      for (let cell = 0; cell < counted.length; cell++) histogram[cell] -= counted[cell];
      return parts.map((part, side) => gradientSplitter(gradients, part, side === smaller ? counted : histogram));
    },
  };
}
