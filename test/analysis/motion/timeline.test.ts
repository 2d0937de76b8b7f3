import fc from 'fast-check';
import { expect, test } from 'vitest';
import { findActivity } from '../../../server/analysis/motion/activity-names.ts';
import { classifySamples } from '../../../server/analysis/motion/classify.ts';
import { emptyWindowTally, tallyWindows, UNLABELLED } from '../../../server/analysis/motion/labelled.ts';
import { labelLatest } from '../../../server/analysis/motion/latest.ts';
import { activityModelOf, parseActivityModel, serialiseActivityModel } from '../../../server/analysis/motion/model.ts';
import { designOf } from '../../../server/analysis/motion/presets.ts';
import { extendTimeline, type Stretch, timelineOf } from '../../../server/analysis/motion/timeline.ts';
import { UserError } from '../../../server/core/errors.ts';
import { decodeTimeline, encodeTimeline } from '../../../server/formats/chunk/timeline-codec.ts';
import { check } from '../../support/property.ts';

/** Says "tilted" where the mean of x is above 5. */
const model = activityModelOf({
  ...designOf({ preset: 'window' }),
  activities: ['flat', 'tilted'],
  fits: { hasGravity: true, deviceTypes: ['phone'], minRateHz: 20, maxRateHz: 20 },
  scores: null,
  classifier: {
    kind: 'trees',
    features: 11,
    classes: 2,
    trees: [{ features: [0, -1, -1], thresholds: [5], leaves: [1, 0, 1, 3] }],
  },
});

function samplesOf(...parts: { fromS: number; seconds: number; x?: number; z?: number; rateHz?: number }[]) {
  const rows = parts.flatMap(({ fromS, seconds, x = 0, z = 9.8, rateHz = 20 }) =>
    Array.from({ length: seconds * rateHz }, (_, at) => [1000 * fromS + (1000 * at) / rateHz, x, 0, z]),
  );
  const [timeMs, x, y, z] = [0, 1, 2, 3].map((column) => Float64Array.from(rows, (row) => row[column]));
  return { timeMs, x, y, z };
}

test('windows merge into stretches, which meet halfway and never reach over a gap', () => {
  const samples = samplesOf(
    { fromS: 0, seconds: 10 },
    { fromS: 10, seconds: 10, x: 9 },
    { fromS: 21, seconds: 7, x: 9 },
  );
  const { timeline, counts } = timelineOf(model, samples);
  expect(timeline).toEqual([
    { startMs: 0, endMs: 9975, activity: 'flat', confidence: 1 },
    { startMs: 9975, endMs: 19_950, activity: 'tilted', confidence: 0.75 },
    { startMs: 21_000, endMs: 25_950, activity: 'tilted', confidence: 0.75 },
  ]);
  expect(counts).toMatchObject({ samples: 540, labelled: 500, tooShort: 40, unlabelledStretches: 1 });
  expect(decodeTimeline(encodeTimeline(timeline))).toEqual(timeline);
  expect(decodeTimeline(encodeTimeline([]))).toEqual([]);
});

test.each([
  ['tooSlow', { rateHz: 1 }],
  ['otherRate', { rateHz: 100 }],
  ['implausible', { z: 1 }],
  ['implausible', { z: 1000 }],
])('samples that are %s get no label, and leave the others theirs', (misfit, change) => {
  const samples = samplesOf({ fromS: 0, seconds: 10 }, { fromS: 20, seconds: 10, ...change });
  const { timeline, counts } = timelineOf(model, samples);
  expect(timeline).toMatchObject([{ startMs: 0, endMs: 9950 }]);
  expect(counts).toMatchObject({ [misfit]: samples.x.length - 200, labelled: 200, tooShort: 0 });
});

test('stretches are in order and apart, however windows overlap', () => {
  const window = fc.tuple(fc.nat(500), fc.constantFrom('a', 'b'), fc.double({ min: 0, max: 1, noNaN: true }));
  check(
    fc.property(fc.array(window), fc.nat(1000), (windows, lengthMs) => {
      const timeline: Stretch[] = [];
      let startMs = 0;
      for (const [stepMs, activity, confidence] of windows) {
        startMs += stepMs;
        extendTimeline(timeline, { startMs, endMs: startMs + lengthMs, activity, confidence }, 100);
      }
      const times = timeline.flatMap((stretch) => [stretch.startMs, stretch.endMs]);
      expect(times).toEqual([...times].sort((a, b) => a - b));
      expect(timeline.every(({ confidence }) => confidence >= 0 && confidence <= 1)).toBe(true);
    }),
  );
});

test('the newest samples are labelled only back to a gap', () => {
  const before = { fromS: 0, seconds: 60 };
  expect(labelLatest(model, samplesOf(before))).toMatchObject({ activity: 'flat', samples: 250, endMs: 59_950 });
  expect(labelLatest(model, samplesOf(before, { fromS: 61, seconds: 6, x: 9 }))).toMatchObject({
    activity: 'tilted',
    samples: 120,
  });
  expect(labelLatest(model, samplesOf(before, { fromS: 61, seconds: 2 }))).toMatchObject({
    activity: null,
    problem: '40 samples after a gap of over 100 ms cannot fill a window',
  });
  expect(labelLatest(model, samplesOf({ ...before, rateHz: 1 })).problem).toMatch(/rate is too low/);
  const fast = { ...model, fits: { ...model.fits, maxRateHz: 100 } };
  expect(labelLatest(fast, samplesOf({ ...before, rateHz: 100 }))).toMatchObject({ activity: 'flat', samples: 502 });
});

test('a window is scored against the label of most of its samples', () => {
  const samples = samplesOf({ fromS: 0, seconds: 16 });
  const labels = new Int16Array(320).fill(0).fill(1, 140, 230).fill(UNLABELLED, 230, 300);
  const tally = emptyWindowTally(2);
  tallyWindows(tally, classifySamples(model, samples), samples.timeMs, labels);
  expect([...tally.cells, tally.coveredSamples]).toEqual([1, 0, 1, 0, 230]);
});

test('names match in any case, and by synonym only where none is the same', () => {
  const names = ['Jogging', 'Running', 'Upstairs', 'Walking'];
  const labels = ['RUNNING', 'jog', 'stairsup', 'walk', 'Stairs_Up', 'swim'];
  expect(labels.map((label) => findActivity(names, label))).toEqual([1, 0, 2, 3, 2, -1]);
});

test("a request changes only what it names of its preset's learner, and an idle option is refused", () => {
  expect(designOf({ preset: 'running', learner: 'tree' }).learner).toEqual({ kind: 'tree', maxDepth: 20, bins: 32 });
  expect(designOf({ preset: 'window', trees: 3 }).learner).toEqual({ kind: 'forest', trees: 3, maxDepth: 9, bins: 32 });
  expect(() => designOf({ learner: 'logistic', maxDepth: 3 })).toThrow('--max-depth has no effect');
  expect(() => designOf({ windowMs: 3000 })).toThrow('belong to --preset window');
});

test('a model survives its file, and a damaged one is refused or still labels', () => {
  expect(parseActivityModel(serialiseActivityModel(model))).toEqual(model);
  expect(() => parseActivityModel(JSON.stringify({ ...model, version: 2 }))).toThrow('later version');
  const paths = Object.entries(model).flatMap(([key, value]) => [
    [key],
    ...Object.keys(typeof value === 'object' ? (value ?? {}) : {}).map((inner) => [key, inner]),
  ]);
  const samples = samplesOf({ fromS: 0, seconds: 5 });
  check(
    fc.property(fc.constantFrom(...paths), fc.jsonValue({ maxDepth: 1 }), ([key, inner], value) => {
      const copy = JSON.parse(serialiseActivityModel(model));
      if (inner === undefined) copy[key] = value;
      else copy[key][inner] = value;
      try {
        timelineOf(parseActivityModel(JSON.stringify(copy)), samples);
      } catch (error) {
        expect(error).toBeInstanceOf(UserError);
      }
    }),
    500,
  );
});
