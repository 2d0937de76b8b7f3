import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  type Classifier,
  checkClassifier,
  fitClassifier,
  joinClassifiers,
  probabilitiesOf,
} from '../../../server/analysis/learn/classifier.ts';
import type { Learner } from '../../../server/analysis/learn/learner.ts';
import { LEAF } from '../../../server/analysis/learn/tree.ts';
import { Random } from '../../../server/core/random.ts';
import { accuracyOf, examplesOf, rowsOf } from '../../support/examples.ts';
import { check } from '../../support/property.ts';

const TREE: Learner = { kind: 'tree', maxDepth: 30, bins: 256 };
const FOREST: Learner = { kind: 'forest', trees: 7, maxDepth: 30, bins: 32 };
const LOGISTIC: Learner = { kind: 'logistic' };
const LEARNERS = [TREE, FOREST, LOGISTIC];

const treesOf = (classifier: Classifier) => (classifier.kind === 'trees' ? classifier.trees : []);
const sum = (values: number[]) => values.reduce((total, value) => total + value, 0);

/** Clouds that overlap. Each class is shifted along every feature whose number leaves it as the remainder. */
function clouds(count: number, features: number, classes: number, seed: number) {
  const random = new Random(seed);
  const labels = Array.from({ length: count }, () => random.below(classes));
  const rows = labels.map((label) =>
    Array.from({ length: features }, (_, feature) => random.normal() + +(feature % classes === label)),
  );
  return examplesOf(rows, labels, classes);
}

function withOutliers(examples: ReturnType<typeof clouds>) {
  examples.rows.values[2] = 1e6;
  examples.labels.set([1, 2], 1);
  return { ...examples, classes: 3 };
}

function labelledRows(value: fc.Arbitrary<number>) {
  const row = fc.record({ values: fc.tuple(value, value, value), label: fc.nat(2) });
  return fc.array(row, { minLength: 1, maxLength: 60, size: 'max' });
}

describe('a decision tree', () => {
  test('splits where impurity falls most, between the values, and stops at pure leaves', () => {
    const rows = [1, 1, 1, 1, 3, 3].map((value, at) => [10 * (at % 2), value]);
    expect(treesOf(fitClassifier(examplesOf(rows, [0, 0, 0, 0, 1, 2], 3), TREE, 0))).toEqual([
      { features: [1, LEAF, 0, LEAF, LEAF], thresholds: [2, 5], leaves: [1, 0, 0, 0, 1, 0, 0, 0, 1] },
    ]);
  });

  test('of one level has the least Gini impurity of all possible cuts', () => {
    check(
      fc.property(labelledRows(fc.nat(8)), (rows) => {
        const impurity = (part: typeof rows) =>
          part.length -
          sum([0, 1, 2].map((own) => part.filter(({ label }) => label === own).length ** 2)) / (part.length || 1);
        const afterCut = (feature: number, cut: number) =>
          sum([true, false].map((side) => impurity(rows.filter(({ values }) => values[feature] > cut === side))));
        const least = Math.min(...rows.flatMap(({ values }) => values.map((cut, feature) => afterCut(feature, cut))));
        const examples = examplesOf(
          rows.map(({ values }) => values),
          rows.map(({ label }) => label),
          3,
        );
        const [{ features, thresholds }] = treesOf(fitClassifier(examples, { ...TREE, maxDepth: 1 }, 0));
        expect(thresholds.length).toBeLessThan(2);
        expect(features[0] === LEAF ? impurity(rows) : afterCut(features[0], thresholds[0])).toBeCloseTo(least, 9);
      }),
    );
  });

  test('of full depth gives each row the shares of the classes among equal rows', () => {
    check(
      fc.property(labelledRows(fc.constantFrom(0, 1, 2, Number.NaN)), (rows) => {
        const examples = examplesOf(
          rows.map(({ values }) => values),
          rows.map(({ label }) => label),
          3,
        );
        const shares = rows.flatMap((row) => {
          const equal = rows.filter(({ values }) => String(values) === String(row.values));
          return [0, 1, 2].map((own) =>
            expect.closeTo(equal.filter(({ label }) => label === own).length / equal.length, 3),
          );
        });
        expect([...probabilitiesOf(fitClassifier(examples, TREE, 0), examples.rows)]).toEqual(shares);
      }),
      60,
    );
  });

  test('cuts a feature in no more places than its bins allow', () => {
    const [{ thresholds }] = treesOf(fitClassifier(clouds(500, 1, 2, 0), { ...TREE, bins: 5 }, 0));
    expect(new Set(thresholds).size).toBe(4);
  });
});

describe('a forest', () => {
  test('beats one tree on rows that it has not seen', () => {
    const [seen, unseen] = [1, 2].map((seed) => clouds(600, 12, 3, seed));
    const [tree, forest] = [TREE, { ...FOREST, trees: 50 }].map((own) =>
      accuracyOf(fitClassifier(seen, own, 0), unseen),
    );
    expect(forest).toBeGreaterThan(0.8);
    expect(forest).toBeGreaterThan(tree + 0.08);
  });

  test('tries the root of the number of features at a split, not counting constant ones', () => {
    const random = new Random(0);
    const labels = Array.from({ length: 100 }, (_, row) => row % 2);
    function shareOfBestRoots(other: () => number) {
      const rows = labels.map((label) => [label, ...Array.from({ length: 15 }, other)]);
      const trees = treesOf(fitClassifier(examplesOf(rows, labels, 2), { ...FOREST, trees: 1000, maxDepth: 1 }, 0));
      return trees.filter(({ features }) => features[0] === 0).length / trees.length;
    }
    expect(Math.abs(shareOfBestRoots(() => random.next()) - 4 / 16)).toBeLessThan(0.04);
    expect(shareOfBestRoots(() => 7)).toBe(1);
  });

  test('grows each tree on rows drawn with replacement', () => {
    const labels = Array.from({ length: 10 }, (_, row) => +(row === 0));
    const examples = examplesOf(
      labels.map(() => [0]),
      labels,
      2,
    );
    const shares = treesOf(fitClassifier(examples, { ...FOREST, trees: 2000 }, 0)).map(({ leaves }) => leaves[1]);
    expect(sum(shares) / shares.length).toBeCloseTo(0.1, 1.7);
    expect(shares.filter((share) => share === 0).length / shares.length).toBeCloseTo(0.9 ** 10, 1.2);
  });

  test('depends on its seed', () => {
    const examples = clouds(100, 4, 2, 0);
    expect(fitClassifier(examples, FOREST, 1)).not.toEqual(fitClassifier(examples, FOREST, 2));
  });
});

describe('logistic regression', () => {
  test('finds the odds that made the labels, whatever the units', () => {
    const random = new Random(0);
    const inputs = Array.from({ length: 20_000 }, () => random.normal());
    const chanceAt = (input: number) => 1 / (1 + Math.exp(-(2 * input - 1)));
    const inUnits = (input: number) => [5000 + 1000 * input, 3];
    const examples = examplesOf(
      inputs.map(inUnits),
      inputs.map((input) => +random.chance(chanceAt(input))),
      2,
    );
    const model = fitClassifier(examples, LOGISTIC, 0);
    for (const input of [-1, 0, 0.5, 2]) {
      expect(Math.abs(probabilitiesOf(model, rowsOf([inUnits(input)]))[1] - chanceAt(input))).toBeLessThan(0.015);
    }
  });

  test.each([
    ['few weights', clouds(501, 5, 4, 0)],
    ['many rows', clouds(20_001, 3, 3, 0)],
    ['a wild row of the wrong class, and a class of one row', withOutliers(clouds(20_001, 2, 2, 0))],
    ['many weights', clouds(300, 120, 5, 0)],
    ['classes that never overlap, and one that never occurs', examplesOf([[0], [1], [100], [101]], [0, 0, 2, 2], 3)],
  ])('ends where the loss has no slope, with %s', (_, examples) => {
    const { rows, labels, classes } = examples;
    const model = fitClassifier(examples, LOGISTIC, 0);
    if (model.kind !== 'logistic') throw new Error('not logistic');
    const chances = probabilitiesOf(model, rows);
    const slopes = model.weights.map((weight, at) => {
      const [own, feature] = [Math.floor(at / (rows.features + 1)), at % (rows.features + 1)];
      const isIntercept = feature === rows.features;
      const inputOf = (row: number) =>
        isIntercept ? 1 : (rows.values[row * rows.features + feature] - model.means[feature]) * model.scales[feature];
      const errors = Array.from(
        labels,
        (label, row) => (chances[row * classes + own] - +(label === own)) * inputOf(row),
      );
      return Math.abs(sum(errors) + (isIntercept ? 0 : weight)) / labels.length;
    });
    expect(Math.max(...slopes)).toBeLessThan(1.01e-6);
  });
});

describe.each(LEARNERS)('the learner $kind', (learner) => {
  const examples = clouds(120, 4, 3, 0);

  test('gives the same classifier in any number of shares', () => {
    for (const of of [1, 2, 3, 10]) {
      const parts = Array.from({ length: of }, (_, index) => fitClassifier(examples, learner, 5, { index, of }));
      expect(joinClassifiers(parts)).toEqual(fitClassifier(examples, learner, 5));
    }
  });

  test('gives probabilities for any values, and the same after a trip through JSON', () => {
    check(
      fc.property(labelledRows(fc.float()), labelledRows(fc.float()), (seen, unseen) => {
        const own = examplesOf(
          seen.map(({ values }) => values),
          seen.map(({ label }) => label),
          3,
        );
        const rows = rowsOf(unseen.map(({ values }) => values));
        const model = fitClassifier(own, learner, 0);
        const chances = [...probabilitiesOf(model, rows)];
        expect(Math.min(...chances)).toBeGreaterThanOrEqual(0);
        for (const row of unseen.keys()) expect(sum(chances.slice(3 * row, 3 * row + 3))).toBeCloseTo(1, 9);
        expect([...probabilitiesOf(checkClassifier(JSON.parse(JSON.stringify(model)), 3, 3), rows)]).toEqual(chances);
      }),
      60,
    );
  });

  test('refuses no examples, and rows of another width', () => {
    const none = { rows: { values: new Float32Array(0), features: 4 }, labels: new Uint16Array(0), classes: 3 };
    expect(() => fitClassifier(none, learner, 0)).toThrow('no examples');
    const model = fitClassifier(examples, learner, 0);
    expect(probabilitiesOf(model, none.rows)).toHaveLength(0);
    expect(() => probabilitiesOf(model, rowsOf([[1, 2]]))).toThrow('takes 4 features, but was given 2');
  });
});

describe('a classifier from a file is refused', () => {
  const tree = { features: [0, LEAF, LEAF], thresholds: [0], leaves: [1, 0, 0, 1] };
  const trees = { kind: 'trees', features: 1, classes: 2, trees: [tree] };
  const logistic = { kind: 'logistic', features: 1, classes: 2, means: [0], scales: [1], weights: [1, 0, -1, 0] };

  test.each([
    ['that is not an object', null, '"kind"'],
    ['with other features', { ...trees, features: 2 }, 'not for 1 features and 2 classes'],
    ['with no trees', { ...trees, trees: [] }, 'no trees'],
    ['with a feature that is not there', { ...trees, trees: [tree, { ...tree, features: [1, LEAF, LEAF] }] }, 'tree 2'],
    ['with an empty leaf', { ...trees, trees: [{ ...tree, leaves: [1, 0, 0, 0] }] }, 'tree 1'],
    ['with a negative share', { ...trees, trees: [{ ...tree, leaves: [2, -1, 0, 1] }] }, 'tree 1'],
    ['with too few weights', { ...logistic, weights: [1] }, '"weights" must be 4 numbers'],
    ['with a scale that would overflow', { ...logistic, scales: [1e300] }, '"scales"'],
    ['with text for a number', { ...logistic, means: ['0'] }, '"means"'],
  ])('%s', (_, json, cause) => {
    expect(() => checkClassifier(json, 1, 2)).toThrow(cause);
  });
});
