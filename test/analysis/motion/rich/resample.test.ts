import fc from 'fast-check';
import { expect, test } from 'vitest';
import { RATE_HZ, resample } from '../../../../server/analysis/motion/rich/resample.ts';
import { check } from '../../../support/property.ts';
import { sampleRows, samplesFrom } from '../recipes/sample-rows.ts';
import { gait, record, wave } from './movement.ts';

/** Leaves out the ends, where the filter has samples on one side only. */
function worstError(values: Float64Array, truth: (timeS: number) => number) {
  return Math.max(...values.map((value, step) => Math.abs(value - truth(step / RATE_HZ))).subarray(4, -4));
}

test.each([
  [15, 0],
  [20, 0],
  [50, 0.3],
  [200, 0.9],
])('gait keeps its course from %d Hz, with a jitter of %d', (rateHz, jitter) => {
  const [, y] = resample(record(gait, rateHz, 5, { jitter, startMs: 1.7e12 }));
  expect(worstError(y, (timeS) => gait(timeS).y)).toBeLessThan(0.1);
});

test.each([12, 18, 22, 41])('a vibration of %d Hz does not come back as a slow movement', (hertz) => {
  const [x] = resample(record((timeS) => ({ x: wave(hertz, timeS, 1), y: 0, z: 0 }), 100, 5));
  expect(worstError(x, () => 0)).toBeLessThan(0.02);
});

test('bursts, equal times and short holes keep a constant, and never blow values up', () => {
  const rows = sampleRows(fc.oneof(fc.constant(0), fc.nat(80), fc.nat(250)));
  check(
    fc.property(rows, (own) => {
      fc.pre(own.length > 1 && own[own.length - 1].time > own[0].time);
      const [x, y] = resample(samplesFrom(own.map((row) => ({ ...row, y: 9.8 }))));
      expect(Math.max(...x.map(Math.abs))).toBeLessThan(2 * 20);
      expect(Math.max(...y.map((value) => Math.abs(value - 9.8)))).toBeLessThan(1e-9);
    }),
  );
});
