import fc from 'fast-check';
import { expect, test } from 'vitest';
import { MotionSummary, type SummarySource } from '../../../server/analysis/motion/summary.ts';
import { deviationOf, mergeMoments, momentsOf } from '../../../server/analysis/motion/summary-moments.ts';
import { tableOf } from '../../../server/core/table.ts';

test('merged parts give the figures of the whole, even beside a large mean', () => {
  const parts = fc.array(fc.array(fc.integer({ min: -99, max: 99 }), { minLength: 1 }), { minLength: 2 });
  const property = fc.property(parts, fc.constantFrom(0, 1e9), (lists, offset) => {
    const all = lists.flat();
    const mean = all.reduce((sum, value) => sum + value) / all.length;
    const variance = all.reduce((sum, value) => sum + (value - mean) ** 2, 0) / (all.length - 1);
    const merged = lists
      .map((list) => momentsOf(Float64Array.from(list, (value) => value + offset)))
      .reduce(mergeMoments);
    expect(merged).toMatchObject({ count: all.length, max: offset + Math.max(...all), min: offset + Math.min(...all) });
    expect(merged.mean - offset).toBeCloseTo(mean, 5);
    expect(deviationOf(merged)).toBeCloseTo(Math.sqrt(variance), 5);
  });
  fc.assert(property, { seed: 3 });
});

test('a constant has no spread at all, and one value has none to tell', () => {
  expect(deviationOf(momentsOf(new Float64Array(1001).fill(8.2)))).toBe(0);
  expect(deviationOf(momentsOf(Float64Array.of(8.2)))).toBeNull();
});

test('the join keeps groups of one sensor, and pools neither gravity with none nor "null" with no label', () => {
  const summary = new MotionSummary();
  const add = (source: Partial<SummarySource>, ...labels: (string | null)[]) =>
    summary.addSamples(
      { participant: 'a', sensor: 'accelerometer', deviceType: 'phone', deviceModel: '', hasGravity: false, ...source },
      tableOf(
        labels.map((label) => ({ x: 1, y: 2, z: 3, label })),
        ['x', 'y', 'z', 'label'],
      ),
    );
  add({ sensor: 'gyroscope' }, 'walk', 'bike', 'walk', 'walk');
  add({}, 'walk');
  add({ hasGravity: true }, 'walk', 'null', null, 'walk', 'null');
  add({ deviceType: 'watch' }, null);
  const rows = summary
    .rows()
    .map(({ deviceType, label, accelerometer, gyroscope }) => [
      deviceType,
      label,
      accelerometer?.hasGravity,
      accelerometer?.axes[0].count,
      gyroscope?.axes[0].count,
    ]);
  expect(rows).toEqual([
    ['phone', null, true, 1, undefined],
    ['phone', 'bike', undefined, undefined, 1],
    ['phone', 'null', true, 2, undefined],
    ['phone', 'walk', true, 2, 3],
    ['phone', 'walk', false, 1, 3],
    ['watch', null, false, 1, undefined],
  ]);
});
