import { expect, test } from 'vitest';
import { binRows } from '../../../server/analysis/learn/bins.ts';
import { type Gradients, gradientSplitter } from '../../../server/analysis/learn/gradient-splitter.ts';
import { growTree } from '../../../server/analysis/learn/grow-tree.ts';
import { LEAF } from '../../../server/analysis/learn/tree.ts';

/** A decision tree: one-hot targets, and the count of each class in a leaf. */
function decisionTree(
  rows: number[][],
  classOfRow: number[],
  { maxDepth = 10, ...settings }: Partial<Gradients> & { maxDepth?: number } = {},
) {
  const classes = [0, 1, 2];
  const gradients: Gradients = {
    binned: binRows({ values: Float32Array.from(rows.flat()), features: rows[0].length }, 64),
    outputs: classes.length,
    targets: Float64Array.from(classOfRow.flatMap((own) => [1, ...classes.map((other) => +(own === other))])),
    features: [...rows[0].keys()],
    minLeafWeight: 1,
    damping: 0,
    ...settings,
  };
  const all = Uint32Array.from(rows.keys());
  const leafOf = (inLeaf: Uint32Array) => classes.map((own) => inLeaf.filter((row) => classOfRow[row] === own).length);
  return growTree({ binned: gradients.binned, maxDepth, splitter: gradientSplitter(gradients, all), leafOf }, all);
}

const ROWS = [
  [0, 1],
  [10, 1],
  [0, 1],
  [10, 1],
  [0, 3],
  [10, 3],
];
const CLASSES = [0, 0, 0, 0, 1, 2];

test('splits first where impurity falls most, and stops at pure leaves', () => {
  expect(decisionTree(ROWS, CLASSES)).toEqual({
    features: [1, LEAF, 0, LEAF, LEAF],
    thresholds: [2, 5],
    leaves: [4, 0, 0, 0, 1, 0, 0, 0, 1],
  });
});

test('keeps to its depth, its least leaf and its features', () => {
  expect(decisionTree(ROWS, CLASSES, { maxDepth: 1 }).features).toEqual([1, LEAF, LEAF]);
  expect(decisionTree(ROWS, CLASSES, { minLeafWeight: 2 }).features).toEqual([1, LEAF, LEAF]);
  expect(decisionTree(ROWS, CLASSES, { features: [0] }).features).toEqual([0, LEAF, LEAF]);
});

test('rows that cannot be told apart make one leaf', () => {
  expect(decisionTree([[1], [1]], [0, 2])).toEqual({ features: [LEAF], thresholds: [], leaves: [1, 0, 1] });
});
