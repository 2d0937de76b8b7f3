/**
 * Grows one tree from histograms. Each split most raises the sum, over both sides and all outputs, of
 * (sum of targets)² / (sum of weights). With gradients as targets and curvatures as weights that is the gain of
 * boosting; with one-hot classes as targets it is the fall in Gini impurity, as decision trees and forests use.
 */
import { type BinnedRows, MAX_BINS } from './bins.ts';
import { LEAF, type Tree } from './tree.ts';

export interface Growth {
  readonly binned: BinnedRows;
  readonly outputs: number;
  /** For each row, its weight and then its `outputs` weighted targets. */
  readonly targets: Float64Array;
  /** The features that the tree may split on. */
  readonly features: readonly number[];
  readonly maxDepth: number;
  /** Above 0. */
  readonly minLeafWeight: number;
  /** Added to the weight of each side, which holds back splits that rest on little. */
  readonly damping: number;
  readonly leafOf: (rows: Uint32Array) => number[];
}

interface Split {
  readonly feature: number;
  /** The last bin that goes to the first child. */
  readonly bin: number;
}

type Node = { readonly leaf: number[] } | (Split & { readonly children: readonly Node[] });

/** A smaller gain is rounding error. */
const MIN_GAIN = 1e-9;

/** For each feature and bin, the sums of the rows' weights and targets. */
function histogramOf({ binned, outputs, targets, features }: Growth, rows: Uint32Array): Float64Array {
  const width = outputs + 1;
  const histogram = new Float64Array(features.length * MAX_BINS * width);
  const cells = new Int32Array(features.length);
  const columns = features.map((feature) => binned.columns[feature]);
  for (let at = 0; at < rows.length; at++) {
    const row = rows[at];
    for (let slot = 0; slot < cells.length; slot++) cells[slot] = (slot * MAX_BINS + columns[slot][row]) * width;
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

function bestSplit(growth: Growth, histogram: Float64Array): Split | undefined {
  const { binned, outputs, features, minLeafWeight, damping } = growth;
  const width = outputs + 1;
  const total = new Float64Array(width);
  for (let cell = 0; cell < MAX_BINS * width; cell++) total[cell % width] += histogram[cell];
  let bestScore = MIN_GAIN + total.subarray(1).reduce((sum, value) => sum + value * value, 0) / (total[0] + damping);
  let best: Split | undefined;
  const below = new Float64Array(width);
  for (const [slot, feature] of features.entries()) {
    below.fill(0);
    for (let bin = 0; bin < binned.edges[feature].length; bin++) {
      const cell = (slot * MAX_BINS + bin) * width;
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

/** Reorders `rows` into those of the two children. Each part keeps its order, so that memory is read in order. */
function partition(rows: Uint32Array, column: Uint8Array, lastBin: number): Uint32Array[] {
  const above = new Uint32Array(rows.length);
  let countBelow = 0;
  for (let at = 0; at < rows.length; at++) {
    const row = rows[at];
    rows[countBelow] = row;
    above[at - countBelow] = row;
    countBelow += +(column[row] <= lastBin);
  }
  rows.set(above.subarray(0, rows.length - countBelow), countBelow);
  return [rows.subarray(0, countBelow), rows.subarray(countBelow)];
}

function growNode(growth: Growth, rows: Uint32Array, histogram: Float64Array, depth: number): Node {
  const split = depth < growth.maxDepth ? bestSplit(growth, histogram) : undefined;
  if (split === undefined) return { leaf: growth.leafOf(rows) };
  const parts = partition(rows, growth.binned.columns[split.feature], split.bin);
  const histograms = [histogram, histogram];
  if (depth + 1 < growth.maxDepth) {
    // Only the smaller child is counted: the other's histogram is what remains of the parent's.
    const smaller = parts[0].length < parts[1].length ? 0 : 1;
    const counted = histogramOf(growth, parts[smaller]);
    for (let cell = 0; cell < counted.length; cell++) histogram[cell] -= counted[cell];
    histograms[smaller] = counted;
  }
  return { ...split, children: parts.map((part, side) => growNode(growth, part, histograms[side], depth + 1)) };
}

/** Grows a tree on some of the rows, which may repeat. It reorders `rows`. */
export function growTree(growth: Growth, rows: Uint32Array): Tree {
  const nodes = [growNode(growth, rows, histogramOf(growth, rows), 0)];
  for (const node of nodes) if ('children' in node) nodes.push(...node.children);
  return {
    features: nodes.map((node) => ('leaf' in node ? LEAF : node.feature)),
    thresholds: nodes.flatMap((node) => ('leaf' in node ? [] : growth.binned.edges[node.feature][node.bin])),
    leaves: nodes.flatMap((node) => ('leaf' in node ? node.leaf : [])),
  };
}
