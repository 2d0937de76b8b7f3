import { expect, test } from 'vitest';
import { boostTrees, type LabelledRows, toProbabilities } from '../../../server/analysis/learn/boosting.ts';
import { Forest } from '../../../server/analysis/learn/forest.ts';
import { Random } from '../../../server/core/random.ts';

const SETTINGS = {
  trees: 40,
  maxDepth: 4,
  learningRate: 0.3,
  rowShare: 0.7,
  featureShare: 0.7,
  minLeafWeight: 1,
  damping: 1,
};

/** A disc, its surroundings, and a third class that only a missing value gives away. */
function discs(seed: number): LabelledRows {
  const random = new Random(seed);
  const rows = Array.from({ length: 2000 }, () => [
    random.normal(),
    random.normal(),
    random.chance(0.2) ? Number.NaN : random.normal(),
  ]);
  const classOfRow = Uint8Array.from(rows, ([x, y, noise]) => (Number.isNaN(noise) ? 2 : +(Math.hypot(x, y) > 1.2)));
  return {
    values: Float32Array.from(rows.flat()),
    features: 3,
    classes: 3,
    classOfRow,
    weights: new Float32Array(rows.length).fill(1),
  };
}

function chancesOf(trained: LabelledRows, asked: LabelledRows) {
  const chances = new Float64Array(asked.weights.length * asked.classes);
  new Forest(boostTrees(trained, SETTINGS), asked.classes).addLeaves(asked, chances);
  toProbabilities(chances, asked.classes);
  return chances;
}

test('learns a curved boundary and missing values, as unseen rows show', () => {
  const unseen = discs(2);
  const chances = chancesOf(discs(1), unseen);
  expect(unseen.classOfRow.filter((own, row) => chances[3 * row + own] > 0.5).length).toBeGreaterThan(0.96 * 2000);
});

test('where rows are alike, the chances follow their weights', () => {
  const classOfRow = new Uint8Array(1000).map((_, row) => row % 2);
  const rows = {
    values: new Float32Array(1000),
    features: 1,
    classes: 2,
    classOfRow,
    weights: Float32Array.from(classOfRow, (own) => 0.5 + own),
  };
  expect(chancesOf(rows, rows)[1]).toBeCloseTo(0.75, 1);
});

test('gives the same trees every time, and JSON holds them exactly', () => {
  expect(JSON.parse(JSON.stringify(boostTrees(discs(1), SETTINGS)))).toEqual(boostTrees(discs(1), SETTINGS));
});

test('probabilities do not overflow', () => {
  const scores = Float64Array.of(5000, 5000, -5000, 0);
  toProbabilities(scores, 2);
  expect([...scores]).toEqual([0.5, 0.5, 0, 1]);
});
