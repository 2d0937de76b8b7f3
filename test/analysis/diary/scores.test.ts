import fc from 'fast-check';
import { expect, test } from 'vitest';
import { addTally, emptyTally, scoresOf, tallyPoints } from '../../../server/analysis/diary/scores.ts';
import { check } from '../../support/property.ts';

type Point = readonly [label: number, detected: number, metres: number];

function tallyOf(points: readonly Point[]) {
  const tally = emptyTally();
  const column = (index: number) => points.map((point) => point[index]);
  tallyPoints(tally, Int8Array.from(column(0)), Uint8Array.from(column(1)), Float32Array.from(column(2)));
  return tally;
}

test('gives the scores worked out on paper', () => {
  const scores = scoresOf(
    tallyOf([
      [0, 0, 10],
      [0, 0, 10],
      [0, 1, 10],
      [2, 2, 100],
      [2, 3, 70],
      [4, 5, 800],
      [-1, 2, 5000],
    ]),
  );
  expect(scores).toMatchObject({
    points: 6,
    accuracy: 3 / 6,
    accuracyByDistance: 0.12,
    walkBikeVehicle: { accuracy: 4 / 6, accuracyByDistance: 0.19 },
    walkingOrNot: { accuracy: 5 / 6, accuracyByDistance: 0.99 },
    modes: { walk: { precision: 1, recall: 2 / 3, f1: 0.8 }, bike: { precision: 0, recall: null }, rail: { f1: 0 } },
    confusion: { bus: { bus: 1, car: 1 }, car: { bus: 0 }, rail: { air: 1 } },
  });
  expect(scores.macroF1).toBeCloseTo((0.8 + 2 / 3 + 0) / 3, 12);
});

test('points that cover no distance have no accuracy by distance', () => {
  expect(scoresOf(tallyOf([[0, 0, 0]]))).toMatchObject({ accuracy: 1, accuracyByDistance: null, macroF1: 1 });
});

test('tallies add up, and fewer classes never score lower', () => {
  const points = fc.array(fc.tuple(fc.integer({ min: -1, max: 4 }), fc.nat(5), fc.nat(1000)));
  check(
    fc.property(points, points, (first, second) => {
      const total = tallyOf(first);
      addTally(total, tallyOf(second));
      expect(total).toEqual(tallyOf([...first, ...second]));
      const { accuracy, walkBikeVehicle, walkingOrNot } = scoresOf(total);
      expect(walkBikeVehicle.accuracy).toBeGreaterThanOrEqual(accuracy);
      expect(walkingOrNot.accuracy).toBeGreaterThanOrEqual(walkBikeVehicle.accuracy);
    }),
  );
});
