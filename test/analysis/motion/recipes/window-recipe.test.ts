import fc from 'fast-check';
import { expect, test } from 'vitest';
import { windowFeatures, windowRecipe } from '../../../../server/analysis/motion/recipes/window-recipe.ts';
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

const SHORT = { windowMs: 200, maxGapMs: 100 };
const ROWS = sampleRows(fc.oneof({ arbitrary: fc.nat(60), weight: 20 }, fc.constantFrom(100, 101, 900)));

const steady = (count: number) => Array.from({ length: count }, (_, at) => ({ time: 50 * at, x: 0, y: 1, z: 0 }));

function naiveFeatures(window: SampleRow[]) {
  const highest = Math.max(...window.map(({ y }) => y));
  const peaks = window.filter(({ y }) => y > 0.9 * highest);
  const features: Record<string, number> = {
    start: window[0].time,
    end: window[window.length - 1].time,
    samples: window.length,
    mean_resultant: mean(window.map(({ x, y, z }) => Math.hypot(x, y, z))),
    mean_peak_interval_ms: peaks.length < 2 ? 0 : mean(peaks.slice(1).map(({ time }, at) => time - peaks[at].time)),
  };
  for (const axis of AXES) {
    const centre = mean(window.map((row) => row[axis]));
    features[`mean_${axis}`] = centre;
    features[`variance_${axis}`] =
      (mean(window.map((row) => (row[axis] - centre) ** 2)) * window.length) / (window.length - 1);
    features[`mean_abs_deviation_${axis}`] = mean(window.map((row) => Math.abs(row[axis] - centre)));
  }
  return features;
}

test('a window worked out on paper', () => {
  const rows = [10, 2, 9, 9.5, -5.5].map((y, at) => ({ time: 40 * at, x: 0, y, z: 0 }));
  expect(recordsOf(windowFeatures(samplesFrom(rows), SHORT))).toMatchObject([
    nearly({
      samples: 5,
      mean_y: 5,
      variance_y: 45.125,
      mean_abs_deviation_y: 5.4,
      mean_resultant: 7.2,
      mean_peak_interval_ms: 120,
    }),
  ]);
});

test('the features are those of a naive reading of the recipe', () => {
  check(
    fc.property(ROWS, (rows) => {
      const windows = recordingsFrom(rows, SHORT.maxGapMs).flatMap((recording) => {
        const sinceStart = ({ time }: SampleRow) => time - recording[0].time;
        const spanMs = sinceStart(recording[recording.length - 1]);
        const whole = Math.floor((spanMs + spanMs / Math.max(1, recording.length - 1)) / SHORT.windowMs);
        return Array.from({ length: whole }, (_, at) =>
          recording.filter((row) => Math.floor(sinceStart(row) / SHORT.windowMs) === at),
        );
      });
      const expected = windows.filter((window) => window.length > 1).map(naiveFeatures);
      expect(recordsOf(windowFeatures(samplesFrom(rows), SHORT))).toEqual(expected.map(nearly));
    }),
  );
});

test.each([
  [0, []],
  [1, []],
  [99, []],
  [100, [100]],
  [199, [100]],
  [200, [100, 100]],
])('%i samples at 20 Hz fill windows of %j', (count, sizes) => {
  expect(recordsOf(windowFeatures(samplesFrom(steady(count)))).map(({ samples }) => samples)).toEqual(sizes);
});

test('a gap of over 100 ms starts a new recording', () => {
  const startsWithPause = (pauseMs: number) => {
    const rows = steady(180).map((row, at) => ({ ...row, time: row.time + (at < 60 ? 0 : pauseMs) }));
    return [...windowRecipe().windowsOf(samplesFrom(rows)).startMs];
  };
  expect(startsWithPause(50)).toEqual([0]);
  expect(startsWithPause(51)).toEqual([3051]);
});

test('the recipe learns from the rows of the table', () => {
  const recipe = windowRecipe(SHORT);
  check(
    fc.property(ROWS, (rows) => {
      const records = recordsOf(windowFeatures(samplesFrom(rows), SHORT));
      expect(recipe.windowsOf(samplesFrom(rows))).toEqual({
        rows: {
          values: Float32Array.from(records.flatMap((row) => recipe.features.map((name) => row[name]))),
          features: 11,
        },
        startMs: Float64Array.from(records, ({ start }) => start),
        endMs: Float64Array.from(records, ({ end }) => end),
      });
    }),
    50,
  );
});
