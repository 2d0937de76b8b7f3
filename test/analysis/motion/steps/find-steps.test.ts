import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import type { Samples } from '../../../../server/analysis/motion/samples.ts';
import { findSteps } from '../../../../server/analysis/motion/steps/find-steps.ts';
import { stepSpeedometer, totalsOf } from '../../../../server/analysis/motion/steps/step-record.ts';
import { simulateMotion } from '../../../../server/simulation/motion/simulate-motion.ts';
import { CARRIES, fidget, record, ride, rotated, together, type Walk, walk } from './signals.ts';

const count = (samples: Samples, hasGravity = true) => findSteps(samples, hasGravity).stepsMs.length;
const carries = Object.keys(CARRIES) as (keyof typeof CARRIES)[];
const between = (min: number, max: number) => fc.double({ min, max, noNaN: true });

describe('synthetic gaits', () => {
  test('a walk is counted in any carry, orientation and rate, with or without gravity', () => {
    const gait = fc.record({
      stepsPerS: between(1.1, 2.2),
      bounce: between(0.8, 4),
      carry: fc.constantFrom(...carries),
    });
    const device = fc.record({ rateHz: between(15, 200), hasGravity: fc.boolean(), jitter: between(0, 0.9) });
    const property = fc.property(
      gait,
      device,
      between(0, 6),
      between(0, 6),
      fc.nat(),
      (given, made, yaw, roll, seed) => {
        const samples = rotated(record(walk({ steps: 40, ...given }, seed), 45, made), yaw, roll);
        expect(Math.abs(count(samples, made.hasGravity) - 40)).toBeLessThanOrEqual(2);
      },
    );
    fc.assert(property, { numRuns: 60, seed: 1 });
  });

  test.each(carries)('a run is not halved: %s', (carry) => {
    for (const stepsPerS of [2.5, 2.9]) {
      const steps = count(record(walk({ steps: 100, stepsPerS, bounce: 9, carry }), 45));
      expect(Math.abs(steps - 100)).toBeLessThanOrEqual(2);
    }
  });

  test.each(['Walking', 'Jogging', 'Upstairs', 'Downstairs'] as const)('the simulated pocket: %s', (activity) => {
    const samples = simulateMotion({ seed: 1, index: 0, bouts: [{ activity, durationS: 60 }] });
    expect(Math.abs(count(samples) - samples.steps)).toBeLessThanOrEqual(2);
  });

  test('steps fall within the walks, and none in the pauses between them', () => {
    const walks: Walk[] = [
      { steps: 30, startS: 5, stepsPerS: 1.5, bounce: 0.8 },
      { steps: 6, startS: 35, stepsPerS: 2, carry: 'pocket' },
      { steps: 56, startS: 42, stepsPerS: 2.8, bounce: 8 },
    ];
    const { stepsMs } = findSteps(record(together(...walks.map((one) => walk(one))), 70), true);
    const within = walks.map(({ steps, startS = 0, stepsPerS = 0 }) =>
      stepsMs.filter((ms) => ms / 1000 > startS - 0.6 && ms / 1000 < startS + steps / stepsPerS + 0.6),
    );
    expect(within.flatMap((times) => [...times])).toEqual([...stepsMs]);
    for (const [index, { steps }] of walks.entries())
      expect(Math.abs(within[index].length - steps)).toBeLessThanOrEqual(2);
  });
});

describe('what is no walk', () => {
  test.each([
    ['lying still', () => [0, 0, 0]],
    ['fidgeting', fidget(2)],
    ['a tapping foot', (timeS: number) => [0, 0, 1.5 * Math.sin(2 * Math.PI * 5 * timeS)]],
    ['a smooth ride', ride(1.5, 0.3)],
  ])('%s has no steps', (_, movement) => {
    expect(count(record(movement, 300))).toBe(0);
  });

  test.each([1.2, 1.5, 2])('a rough ride on a suspension of %f Hz has under 5%% of the steps of a walk', (hz) => {
    expect(count(record(ride(hz, 0.6), 600))).toBeLessThan(0.05 * 1.8 * 600);
  });
});

describe('what was recorded', () => {
  test('neither gaps, nor recordings too short or too sparse to show a walk', () => {
    const parts = [
      record(walk({ steps: 20 }), 20),
      record(walk({ steps: 20, startS: 0 }), 3, { startMs: 30_000 }),
      record(walk({ steps: 20 }), 20, { startMs: 40_000, rateHz: 5 }),
    ];
    const [timeMs, x, y, z] = (['timeMs', 'x', 'y', 'z'] as const).map((name) =>
      Float64Array.from(parts.flatMap((part) => [...part[name]])),
    );
    expect(findSteps({ timeMs, x, y, z }, true).recorded).toEqual([{ fromMs: 0, untilMs: 19_980 }]);
  });

  test('any samples give steps in time order, within what was recorded', () => {
    const value = fc.oneof({ arbitrary: between(-30, 30), weight: 200 }, fc.constantFrom(1e300, -1e39));
    const rows = fc.array(fc.tuple(fc.nat(120), value, value, value), { maxLength: 400, size: 'max' });
    const property = fc.property(
      rows,
      fc.constantFrom(-5e3, 1.7e12, 1e18),
      fc.boolean(),
      (given, startMs, hasGravity) => {
        const [timeMs, x, y, z] = [0, 1, 2, 3].map((column) => Float64Array.from(given, (row) => row[column]));
        for (let i = 0; i < timeMs.length; i++) timeMs[i] += timeMs[i - 1] ?? startMs;
        const { stepsMs, recorded } = findSteps({ timeMs, x, y, z }, hasGravity);
        expect(stepsMs).toEqual(stepsMs.toSorted());
        expect(stepsMs.every((ms) => recorded.some(({ fromMs, untilMs }) => ms >= fromMs && ms <= untilMs))).toBe(true);
      },
    );
    fc.assert(property, { numRuns: 100, seed: 1 });
  });

  const twoWalks = {
    stepsMs: Float64Array.of(1000, 1500, 2000, 2500, 31_000, 31_500),
    samples: 2002,
    recorded: [
      { fromMs: 0, untilMs: 10_000 },
      { fromMs: 30_000, untilMs: 60_000 },
    ],
  };

  test('totals leave out the time between walks', () => {
    expect(totalsOf([twoWalks])).toEqual({
      steps: 6,
      recordedS: 40,
      walkingS: 3,
      cadence: 120,
      rateHz: 50,
    });
    expect(totalsOf([])).toMatchObject({ walkingS: 0, cadence: null });
  });

  test('a step speed needs half of its interval recorded, and is that of the recorded part', () => {
    const speedOf = stepSpeedometer(twoWalks);
    expect([speedOf(0, 20_000), speedOf(0, 21_000), speedOf(40_000, 60_000), speedOf(60_000, 80_000)]).toEqual([
      0.4,
      Number.NaN,
      0,
      Number.NaN,
    ]);
  });
});
