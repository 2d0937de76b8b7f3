import { describe, expect, it } from 'vitest';
import { recordingsOf } from '../../server/analysis/motion/samples.ts';
import { GRAVITY_MPS2 } from '../../server/core/motion.ts';
import { lowerBound } from '../../server/core/sorting.ts';
import { sumOf } from '../../server/core/sum.ts';
import { ACTIVITIES, type Activity } from '../../server/simulation/motion/activities.ts';
import { simulateMotionCsv } from '../../server/simulation/motion/motion-csv.ts';
import { simulateMotion } from '../../server/simulation/motion/simulate-motion.ts';
import { studentMotion } from '../../server/simulation/motion/student-motion.ts';
import { TRUE_MODES } from '../../server/simulation/movement/itinerary.ts';
import { simulateTrack } from '../../server/simulation/track.ts';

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

  it('walks when the student’s track walks, and rides when it rides', () => {
    const expected = {
      walk: ['Walking', 'Standing'],
      bike: ['Cycling', 'Standing'],
      bus: ['Riding'],
      car: ['Riding'],
      rail: ['Riding'],
    };
    const seen = new Set<string>();
    for (const index of [0, 1]) {
      const [first] = studentMotion(2016, index, 1).map(simulateMotion);
      for (const { epochS, mode } of simulateTrack({ seed: 2016, index, days: 2 })) {
        epochS.forEach((second, point) => {
          const row = lowerBound(first.timeMs, second * 1000);
          const name = TRUE_MODES[mode[point]];
          if (row === 0 || row === first.timeMs.length || name === 'stay') return;
          // A change of activity may be a second off.
          const near = [-25, 25].map((rows) => ACTIVITIES[first.activity[row + rows]]);
          expect(near.some((activity) => expected[name].includes(activity))).toBe(true);
          seen.add(near[0]);
        });
      }
    }
    expect([...seen]).toEqual(expect.arrayContaining(['Walking', 'Riding', 'Cycling']));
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
