import { existsSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { runningFeatures, runningRecipe } from '../../../../server/analysis/motion/recipes/running-recipe.ts';
import { packagePath } from '../../../../server/core/paths.ts';
import { check } from '../../../support/property.ts';
import {
  AXES,
  mean,
  nearly,
  recordingsFrom,
  recordsOf,
  type SampleRow,
  sampleRows,
  samplesFrom,
} from './sample-rows.ts';

const PAPER = packagePath('../shared/papers/running-window-forest.txt');
const SDS = packagePath('../shared/data/sds/dataTraining.csv');
const ROWS = sampleRows(fc.oneof({ arbitrary: fc.nat(70), weight: 30 }, fc.constantFrom(1000, 1001)));
const recipe = runningRecipe();

function naiveFeatures(rows: SampleRow[]) {
  const records: Record<string, number>[] = rows.map((row) => ({ ...row }));
  const add = (name: string, compute: (record: Record<string, number>, at: number) => number) => {
    for (const [at, record] of records.entries()) record[name] = compute(record, at);
  };
  const windowMean = (at: number, name: string, power = 1) =>
    mean(records.slice(Math.max(0, at - 10), at + 1).map((record) => record[name] ** power));
  for (const axis of AXES) {
    add(`mean_${axis}`, (_, at) => windowMean(at, axis));
    add(`abs_deviation_${axis}`, (record) => Math.abs(record[axis] - record[`mean_${axis}`]));
    add(`mean_abs_deviation_${axis}`, (_, at) => windowMean(at, `abs_deviation_${axis}`));
    add(`variance_${axis}`, (_, at) => windowMean(at, `abs_deviation_${axis}`, 2));
    add(`std_${axis}`, (record) => Math.sqrt(record[`variance_${axis}`]));
  }
  add('resultant', ({ x, y, z }) => Math.hypot(x, y, z));
  add('mean_resultant', (_, at) => windowMean(at, 'resultant'));
  return records;
}

function learnedValues(records: Record<string, number>[]) {
  return Float32Array.from(records.flatMap((record) => recipe.features.map((name) => record[name])));
}

test("the window means are those of the paper's table", ({ skip }) => {
  skip(!existsSync(PAPER) || !existsSync(SDS), '../shared/papers or ../shared/data/sds is absent');
  const lines = readFileSync(SDS, 'utf8').replaceAll('"', '').trim().split('\n');
  const cells = lines.map((line) => line.split(','));
  const published = readFileSync(PAPER, 'utf8')
    .split('\n')
    .map((line) =>
      line
        .replaceAll('\\', '')
        .split('|')
        .slice(1, -1)
        .map((cell) => cell.trim()),
    )
    .filter((row) => row.length === 12 && /^user_\d/.test(row[0]));
  expect(published).toHaveLength(30);
  for (const [user, activity, ...numbers] of published) {
    const rows = cells
      .filter((row) => row[0] === user && row[1] === activity)
      .map((row) => ({ time: Number(row[2]), x: Number(row[3]), y: Number(row[4]), z: Number(row[5]) }))
      .sort((a, b) => a.time - b.time);
    const [time, x, y, z, mean_x, mean_y, mean_z, ...squares] = numbers.map(Number);
    const { columns } = runningFeatures(samplesFrom(rows));
    const at = rows.findIndex((row) => row.time === time);
    const ours = Object.fromEntries([...columns].map(([name, { values }]) => [name, values[at]]));
    const resultant = Math.sqrt(squares[0] + squares[1] + squares[2]);
    expect(ours).toMatchObject(nearly({ x, y, z, mean_x, mean_y, mean_z, resultant }));
  }
});

test('the table is that of a naive reading of the recipe, and reaches over gaps as the examples do', () => {
  check(
    fc.property(ROWS, (rows) => {
      const records = recordsOf(runningFeatures(samplesFrom(rows)));
      expect(records).toEqual(naiveFeatures(rows).map(nearly));
      expect(recipe.examplesOf?.(samplesFrom(rows))).toEqual({ values: learnedValues(records), features: 6 });
    }),
    40,
  );
});

test('windows for prediction are whole, and know nothing from before a gap', () => {
  check(
    fc.property(ROWS, (rows) => {
      const recordings = recordingsFrom(rows, 1000);
      const records = recordings.flatMap((recording) => recordsOf(runningFeatures(samplesFrom(recording))).slice(10));
      expect(recipe.windowsOf(samplesFrom(rows))).toEqual({
        rows: { values: learnedValues(records), features: 6 },
        startMs: Float64Array.from(recordings.flatMap((recording) => recording.slice(0, -10).map(({ time }) => time))),
        endMs: Float64Array.from(records, ({ time }) => time),
      });
    }),
    60,
  );
});

test('one wild value leaves no trace once it is out of the windows', () => {
  const rows = Array.from({ length: 30 }, (_, at) => ({ time: 50 * at, x: at === 0 ? 1e30 : 0.5, y: 0, z: 0 }));
  expect(recordsOf(runningFeatures(samplesFrom(rows)))[21]).toMatchObject({ mean_x: 0.5, std_x: 0 });
});
