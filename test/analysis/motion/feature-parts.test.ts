import fc from 'fast-check';
import { expect, test } from 'vitest';
import { type Part, runningPart, windowPart } from '../../../server/analysis/motion/feature-parts.ts';
import { runningFeatures } from '../../../server/analysis/motion/recipes/running-recipe.ts';
import { windowFeatures } from '../../../server/analysis/motion/recipes/window-recipe.ts';
import { samplesOf } from '../../../server/analysis/motion/samples.ts';
import { cellAt, sliceRows, type Table, tableOf } from '../../../server/core/table.ts';

const COLUMNS = ['time', 'x', 'y', 'z', 'label'] as const;
const LABELS = [null, 'sit', 'walk'];
const SETTINGS = { windowMs: 100, maxGapMs: 60 };

const axis = fc.integer({ min: -999, max: 999 }).map((value) => value / 70);
const step = fc.record({
  stepMs: fc.oneof({ weight: 25, arbitrary: fc.constantFrom(0, 10, 12.5, 20, 33.333) }, fc.constantFrom(60, 61, 500)),
  label: fc.oneof({ weight: 8, arbitrary: fc.constant(undefined) }, fc.constantFrom(...LABELS)),
  x: axis,
  y: axis,
  z: axis,
  isCut: fc.nat(9).map((draw) => draw === 0),
});
const streams = fc.array(step, { maxLength: 200, size: 'max' }).map((steps) => {
  let time = 1_700_000_000_000.125;
  let label: string | null = null;
  return steps.map((one) => {
    time += one.stepMs;
    if (one.label !== undefined) label = one.label;
    return { ...one, time, label };
  });
});
type Stream = typeof streams extends fc.Arbitrary<infer Value> ? Value : never;

function rowsOf({ rows, columns }: Table) {
  return Array.from({ length: rows }, (_, row) => ({
    label: null,
    ...Object.fromEntries([...columns].map(([name, column]) => [name, cellAt(column, row)])),
  }));
}

function inParts<Rest>(stream: Stream, next: (samples: Table, isLast: boolean, rest?: Rest) => Part<Rest>) {
  const table = tableOf(stream, COLUMNS);
  const ends = [...stream.flatMap(({ isCut }, row) => (isCut ? row : [])), stream.length];
  let rest: Rest | undefined;
  return ends.flatMap((end, index) => {
    const part = next(sliceRows(table, ends[index - 1] ?? 0, end), index === ends.length - 1, rest);
    rest = part.rest;
    return rowsOf(part.features);
  });
}

function wholeLabel(stream: Stream, label: string | null) {
  return samplesOf(
    tableOf(
      stream.filter((sample) => sample.label === label),
      COLUMNS,
    ),
  );
}

test('running features in parts are those of each whole label, in the order of the samples', () => {
  const property = fc.property(streams, (stream) => {
    const whole = new Map(LABELS.map((label) => [label, rowsOf(runningFeatures(wholeLabel(stream, label)))]));
    const expected = stream.map(({ label }) => ({ ...whole.get(label)?.shift(), label }));
    expect(
      inParts(stream, (samples, _, rest?: ReturnType<typeof runningPart>['rest']) => runningPart(samples, rest)),
    ).toEqual(expected);
  });
  fc.assert(property, { seed: 1, numRuns: 40 });
});

test('windows in parts are those of each whole label, in time order', () => {
  let windows = 0;
  const property = fc.property(streams, (stream) => {
    const expected = LABELS.flatMap((label) =>
      rowsOf(windowFeatures(wholeLabel(stream, label), SETTINGS)).map((row) => ({ start: 0, ...row, label })),
    ).sort((a, b) => a.start - b.start);
    windows += expected.length;
    expect(
      inParts(stream, (samples, isLast, rest?: ReturnType<typeof windowPart>['rest']) =>
        windowPart(samples, SETTINGS, isLast, rest),
      ),
    ).toEqual(expected);
  });
  fc.assert(property, { seed: 2, numRuns: 300 });
  expect(windows).toBeGreaterThan(1000);
});
