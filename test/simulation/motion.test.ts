import { describe, expect, it } from 'vitest';
import { recordingsOf } from '../../server/analysis/motion/samples.ts';
import { GRAVITY_MPS2 } from '../../server/core/motion.ts';
import { sumOf } from '../../server/core/sum.ts';
import { ACTIVITIES, type Activity } from '../../server/simulation/motion/activities.ts';
import { simulateMotionCsv } from '../../server/simulation/motion/motion-csv.ts';
import { simulateMotion } from '../../server/simulation/motion/simulate-motion.ts';

const minuteOf = (activity: Activity, index = 0) =>
  simulateMotion({ seed: 1, index, bouts: [{ activity, durationS: 60 }] });
const mean = (values: Float64Array) => sumOf(values) / values.length;
const spread = (values: Float64Array) => Math.sqrt(mean(values.map((value) => value ** 2)) - mean(values) ** 2);

describe('synthetic motion', () => {
  it('depends on the seed and the person alone', () => {
    expect(minuteOf('Walking')).toEqual(minuteOf('Walking'));
    expect(minuteOf('Walking', 1).x).not.toEqual(minuteOf('Walking').x);
  });

  it('feels gravity along the thigh when standing, and across it when sitting', () => {
    for (let index = 0; index < 10; index++) {
      const [standing, sitting] = [minuteOf('Standing', index), minuteOf('Sitting', index)];
      for (const { x, y, z } of [standing, sitting]) {
        expect(Math.abs(Math.hypot(mean(x), mean(y), mean(z)) - GRAVITY_MPS2)).toBeLessThan(0.15);
      }
      expect(Math.abs(mean(standing.y))).toBeGreaterThan(9);
      expect(Math.abs(mean(sitting.y))).toBeLessThan(6);
    }
  });

  it('shakes more with effort, and takes steps only on foot', () => {
    const bouts = (['Sitting', 'Riding', 'Walking', 'Jogging'] as const).map((activity) => minuteOf(activity));
    const spreads = bouts.map(({ y }) => spread(y));
    expect(spreads).toEqual(spreads.toSorted((a, b) => a - b));
    const [sitting, riding, walking, jogging] = bouts.map(({ steps }) => steps);
    expect([sitting, riding]).toEqual([0, 0]);
    expect(walking).toBeGreaterThan(95);
    expect(walking).toBeLessThan(130);
    expect(jogging).toBeGreaterThan(140);
  });

  it('leaves gaps where asked, and writes the same samples as CSV', () => {
    const bouts = ACTIVITIES.map((activity, index) => ({ activity, durationS: 2, gapS: index === 3 ? 60 : 0 }));
    const options = { seed: 3, index: 4, bouts, rateHz: 30 };
    const samples = simulateMotion(options);
    expect([...recordingsOf(samples, 100)].map(({ x }) => x.length)).toEqual([180, 300]);
    const [header, ...rows] = Buffer.concat([...simulateMotionCsv([options])])
      .toString()
      .trimEnd()
      .split('\n');
    const { activity, timeMs, x, y, z } = samples;
    expect(header).toBe('user,activity,timestamp,x,y,z');
    expect(rows.map((row) => row.split(',').map((cell, column) => (column < 2 ? cell : Number(cell))))).toEqual(
      Array.from(timeMs, (time, i) => ['5', ACTIVITIES[activity[i]], time, x[i], y[i], z[i]]),
    );
  });
});
