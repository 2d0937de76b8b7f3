import { expect, test } from 'vitest';
import { FEATURES, writeFeatures } from '../../../../server/analysis/motion/rich/features.ts';
import { resample } from '../../../../server/analysis/motion/rich/resample.ts';
import { turn } from '../../../../server/analysis/motion/rich/variation.ts';
import type { Samples } from '../../../../server/analysis/motion/samples.ts';
import { gait, record, wave } from './movement.ts';

function featuresOf(samples: Samples) {
  const row = new Float32Array(FEATURES.length);
  expect(writeFeatures(resample(samples), row, 0)).toBe(FEATURES.length);
  return Object.fromEntries(FEATURES.map((name, at) => [name, row[at]]));
}

function differing(first: Samples, second: Samples, tolerance: number) {
  const [a, b] = [featuresOf(first), featuresOf(second)];
  return FEATURES.filter((name) => !(Math.abs(a[name] - b[name]) <= tolerance * Math.max(1, Math.abs(a[name]))));
}

test('no two features have one name', () => {
  expect(new Set(FEATURES).size).toBe(FEATURES.length);
});

test('the features of plain waves are those that their formulas give', () => {
  const hertz = 2.5;
  const features = featuresOf(
    record((timeS) => ({ x: 0, y: 9.8 + 2 * wave(hertz, timeS), z: wave(hertz, timeS, Math.PI / 2) }), 100, 6.4),
  );
  const expected = {
    y_uprightness: 1,
    y_mean: 9.8,
    vertical_deviation: Math.log(Math.SQRT2 / 0.02),
    vertical_skewness: 0,
    vertical_kurtosis: 1.5,
    vertical_peak_hz: hertz,
    vertical_centroid_hz: hertz,
    vertical_change_100ms_size: Math.SQRT2,
    vertical_over_forward: Math.log(2),
    vertical_with_forward_at_once: 0,
    vertical_with_forward_100ms_before: 1,
    sideways_deviation: 0,
    stride_ms: 800,
    stride_likeness: 1,
  };
  expect(features).toMatchObject(
    Object.fromEntries(Object.entries(expected).map(([name, value]) => [name, expect.closeTo(value, 1)])),
  );
});

test.each([
  [20, 0],
  [50, 0],
  [50, 0.2],
  [200, 0.5],
])('the same gait gives nearly the same features at %d Hz, with a jitter of %d, as at 100 Hz', (rateHz, jitter) => {
  expect(differing(record(gait, 100, 6.4), record(gait, rateHz, 6.4, { jitter }), 0.1)).toEqual([]);
});

test('turning the phone changes only the features of its axes', () => {
  const turned = record(gait, 50, 6.4);
  turn(turned.x, turned.y, 2);
  turn(turned.y, turned.z, -1);
  const changed = differing(record(gait, 50, 6.4), turned, 1e-4);
  expect(changed).toContain('y_mean');
  expect(changed.filter((name) => !/^[xyz]_/.test(name))).toEqual([]);
});

test('a short window keeps nothing of the long one before it', () => {
  const short = record(gait, 50, 2);
  featuresOf(record(gait, 50, 6.4));
  const first = featuresOf(short);
  featuresOf(record((timeS) => ({ x: 30 * wave(3, timeS), y: 1, z: 2 }), 50, 6.4));
  expect(featuresOf(short)).toEqual(first);
});

test.each([
  [0, 0, 0],
  [9.8, 0, 0],
  [0, -9.8, 0],
  [0, 0, 9.8],
])('a sensor that is stuck at %d, %d, %d gives finite features', (x, y, z) => {
  expect(Object.values(featuresOf(record(() => ({ x, y, z }), 50, 3))).every(Number.isFinite)).toBe(true);
});
