import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Forest } from '../../../server/analysis/learn/forest.ts';
import { isTree, LEAF, type Tree } from '../../../server/analysis/learn/tree.ts';
import { check } from '../../support/property.ts';

const FEATURES = 3;

/** Each wish is a node's feature, for as long as the tree has room for another node. */
function treeOf(wishes: number[]): Tree {
  const features: number[] = [];
  for (let nodes = 1; features.length < nodes; nodes += features.at(-1) === LEAF ? 0 : 2) {
    features.push(wishes[features.length] ?? LEAF);
  }
  return {
    features,
    thresholds: features.flatMap((feature, node) => (feature === LEAF ? [] : (node % 5) - 2)),
    leaves: features.flatMap((feature, node) => (feature === LEAF ? [node, 1] : [])),
  };
}

function leafReached({ features, thresholds }: Tree, row: number[], node = 0): number {
  if (features[node] === LEAF) return node;
  const split = features.slice(0, node).filter((feature) => feature !== LEAF).length;
  return leafReached(
    { features, thresholds, leaves: [] },
    row,
    2 * split + (row[features[node]] > thresholds[split] ? 2 : 1),
  );
}

test('sums the same leaves as a plain walk down each tree', () => {
  const trees = fc.array(fc.array(fc.integer({ min: LEAF, max: FEATURES - 1 }), { maxLength: 30 }).map(treeOf));
  const value = fc.oneof(fc.integer({ min: -3, max: 3 }), fc.constantFrom(Number.NaN, Number.POSITIVE_INFINITY));
  const table = fc.array(fc.tuple(value, value, value), { maxLength: 100, size: 'max' });
  check(
    fc.property(trees, table, (trees, rows) => {
      const sums = new Float64Array(2 * rows.length);
      new Forest(trees, 2).addLeaves({ values: Float32Array.from(rows.flat()), features: FEATURES }, sums);
      expect(trees.every((tree) => isTree(tree, FEATURES, 2))).toBe(true);
      expect([...sums]).toEqual(
        rows.flatMap((row) => [trees.reduce((sum, tree) => sum + leafReached(tree, row), 0), trees.length]),
      );
    }),
  );
});

test.each([
  ['nothing', null],
  ['no nodes', { features: [], thresholds: [], leaves: [] }],
  ['a missing child', { features: [0, LEAF], thresholds: [1], leaves: [1, 2] }],
  ['a node that is its own child', { features: [LEAF, 0, LEAF], thresholds: [1], leaves: [1, 2] }],
  ['an unknown feature', { features: [FEATURES, LEAF, LEAF], thresholds: [1], leaves: [1, 2] }],
  ['a threshold of text', { features: [0, LEAF, LEAF], thresholds: ['1'], leaves: [1, 2] }],
  ['too few leaves', { features: [0, LEAF, LEAF], thresholds: [1], leaves: [1] }],
  ['a leaf that would overflow', { features: [LEAF], thresholds: [], leaves: [1e308] }],
])('%s is no tree', (_, data) => {
  expect(isTree(data, FEATURES, 1)).toBe(false);
});
