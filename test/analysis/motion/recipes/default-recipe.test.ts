import { existsSync, readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fitClassifier, probabilitiesOf } from '../../../../server/analysis/learn/classifier.ts';
import { classifySamples, likeliest } from '../../../../server/analysis/motion/classify.ts';
import { classExamplesOf, emptyWindowTally, tallyWindows } from '../../../../server/analysis/motion/labelled.ts';
import { parseActivityModel } from '../../../../server/analysis/motion/model.ts';
import { defaultRecipe as recipe } from '../../../../server/analysis/motion/recipes/default-recipe.ts';
import { smoothProbabilities } from '../../../../server/analysis/motion/rich/smoothing.ts';
import { richExamplesOf } from '../../../../server/analysis/motion/rich/windows.ts';
import type { Samples } from '../../../../server/analysis/motion/samples.ts';
import { activityScoresOf } from '../../../../server/analysis/motion/scores.ts';
import { packagePath } from '../../../../server/core/paths.ts';
import { check } from '../../../support/property.ts';
import { gait, record } from '../rich/movement.ts';
import { recordingsFrom, sampleRows, samplesFrom } from './sample-rows.ts';

const SDS = packagePath('../shared/data/sds/dataTraining.csv');
const STEPS = packagePath('../shared/data/steps');
const ROWS = sampleRows(fc.oneof({ arbitrary: fc.nat(250), weight: 60 }, fc.constantFrom(0, 250, 251)));
const shipped = parseActivityModel(readFileSync(packagePath('models/activities.json'), 'utf8'));

function cellsOf(csv: string) {
  const [, ...lines] = csv.replaceAll('"', '').trim().split('\n');
  return lines.map((line) => line.split(','));
}

function samplesOfCells(cells: string[][]) {
  return samplesFrom(cells.map((row) => row.slice(-4).map(Number)).map(([time, x, y, z]) => ({ time, x, y, z })));
}

function shippedLabels(samples: Samples) {
  const { activities } = shipped;
  return classifySamples(shipped, samples).parts.flatMap(({ startMs, probabilities }) =>
    Array.from(startMs, (_, window) => activities[likeliest(probabilities, activities.length, window)]),
  );
}

test('windows cover each recording of 1.5 s or more, reach over no gap, and have finite features', () => {
  check(
    fc.property(ROWS, (rows) => {
      const { startMs, endMs, rows: features } = recipe.windowsOf(samplesFrom(rows));
      const windows = Array.from(startMs, (start, at) => rows.filter(({ time }) => time >= start && time <= endMs[at]));
      const long = recordingsFrom(rows, 250).filter((own) => own[own.length - 1].time - own[0].time >= 1500);
      expect([...new Set(windows.flat())]).toEqual(long.flat());
      for (const window of windows) expect(recordingsFrom(window, 250)).toHaveLength(1);
      for (const [at, start] of startMs.entries()) expect(endMs[at] - start).toBeLessThan(6400);
      expect(features.values).toHaveLength(windows.length * recipe.features.length);
      expect(features.values.every(Number.isFinite)).toBe(true);
      expect(richExamplesOf(samplesFrom(rows)).values.every(Number.isFinite)).toBe(true);
    }),
    100,
  );
});

test.each([0, 1, 2, 75])('%d samples at 50 Hz give no window and no example', (count) => {
  const samples = record(gait, 50, count / 50);
  expect(recipe.windowsOf(samples).startMs).toHaveLength(0);
  expect(richExamplesOf(samples).values).toHaveLength(0);
});

test('examples are the windows and two variations of each, whatever the date, and leave the samples alone', () => {
  const samples = record(gait, 50, 6.4);
  const { values, features } = richExamplesOf(samples);
  const rows = [0, 1, 2].map((row) => values.subarray(row * features, (row + 1) * features));
  expect(values).toHaveLength(3 * features);
  expect(rows[0]).toEqual(recipe.windowsOf(samples).rows.values);
  expect(new Set(rows.map(String)).size).toBe(3);
  expect(richExamplesOf(record(gait, 50, 6.4, { startMs: 1.7e12 })).values).toEqual(values);
  expect(samples).toEqual(record(gait, 50, 6.4));
});

test('neighbours outvote a lone window, but not from beyond a gap', () => {
  const startMs = Float64Array.of(0, 3200, 6400, 9600, 12_800, 19_500);
  const windows = { startMs, endMs: startMs.map((time) => time + 6380), rows: richExamplesOf(samplesFrom([])) };
  const probabilities = Float64Array.of(1, 0, 1, 0, 0, 1, 1, 0, 1, 0, 0, 1);
  smoothProbabilities(probabilities, 2, windows);
  const firsts = [5 / 6, 6 / 8, 6 / 9, 6 / 8, 5 / 6, 0];
  expect([...probabilities]).toEqual(firsts.flatMap((first) => [expect.closeTo(first), expect.closeTo(1 - first)]));
});

test('it is right on 92% of the windows of unseen users of sds', ({ skip }) => {
  skip(!existsSync(SDS), '../shared/data/sds is absent');
  const cells = cellsOf(readFileSync(SDS, 'utf8')).sort((a, b) => Number(a[2]) - Number(b[2]));
  const activities = [...new Set(cells.map((row) => row[1]))].sort();
  const classes = activities.length;
  const users = [...new Set(cells.map((row) => row[0]))].map((name) => {
    const own = cells.filter((row) => row[0] === name);
    const [samples, labels] = [samplesOfCells(own), Int16Array.from(own, (row) => activities.indexOf(row[1]))];
    return { samples, labels, examples: classExamplesOf(recipe, samples, labels) };
  });
  const tally = emptyWindowTally(classes);
  for (const user of users) {
    const others = users.flatMap((other) => (other === user ? [] : other.examples));
    const features = recipe.features.length;
    const values = Float32Array.from(others.flatMap(({ rows }) => [...rows.values]));
    const labels = Uint16Array.from(
      others.flatMap(({ label, rows }) => Array(rows.values.length / features).fill(label)),
    );
    const classifier = fitClassifier({ rows: { values, features }, labels, classes }, recipe.learner, 1);
    const windows = recipe.windowsOf(user.samples);
    const probabilities = probabilitiesOf(classifier, windows.rows);
    recipe.refine?.(probabilities, classes, windows);
    const misfits = { tooSlow: 0, otherRate: 0, implausible: 0 };
    tallyWindows(tally, { parts: [{ ...windows, probabilities }], misfits }, user.samples.timeMs, user.labels);
  }
  expect(activityScoresOf([tally], activities).accuracy).toBeGreaterThanOrEqual(0.92);
  expect(tally.coveredSamples).toBe(cells.length);
});

test.each([
  ['Standing', 0, 9.8, 0.3],
  ['Standing', 0, -9.8, 0.3],
  ['Sitting', 2, 2, 9.4],
  ['Sitting', -2, 2, -9.4],
])('the shipped model finds %s in a phone that rests at %d, %d, %d', (activity, x, y, z) => {
  const swaying = (timeS: number) => ({ x: x + 0.05 * Math.sin(3 * timeS), y, z: z + 0.05 * Math.sin(2 * timeS) });
  expect(new Set(shippedLabels(record(swaying, 50, 20)))).toEqual(new Set([activity]));
});

test.for(['frontpocket', 'backpocket', 'bag', 'hand', 'armband', 'neckpouch'])(
  'the shipped model takes most of the walk "%s" for walking',
  (name, { skip }) => {
    skip(!existsSync(STEPS), '../shared/data/steps is absent');
    const csv = gunzipSync(readFileSync(`${STEPS}/${name}.csv.gz`)).toString();
    const labels = shippedLabels(samplesOfCells(cellsOf(csv)));
    expect(labels.filter((label) => label === 'Walking').length).toBeGreaterThan(labels.length / 2);
  },
);
