import { expect, test } from 'vitest';
import { leanToHabits } from '../../../../server/analysis/diary/modes/habits.ts';

/** A slice's chances of walk, bus and car, in a track that otherwise has so many minutes of bus rides. */
function amongBusRides(slice: number[], minutes: number) {
  const chances = Float64Array.from([...slice, ...Array.from({ length: minutes }, () => [0, 1, 0]).flat()]);
  leanToHabits(chances, new Float64Array(minutes + 1).fill(60), ['walk', 'bus', 'car']);
  const [walk, bus, car] = chances;
  return { walk, bus, car };
}

test('a habit decides a doubtful ride, and leaves the chance of walking alone', () => {
  const { walk, bus, car } = amongBusRides([0.2, 0.3, 0.5], 600);
  expect(bus).toBeGreaterThan(car);
  expect([walk, bus + car]).toEqual([0.2, expect.closeTo(0.8)]);
});

test('one short ride is no habit', () => {
  const { bus, car } = amongBusRides([0.2, 0.3, 0.5], 10);
  expect(car).toBeGreaterThan(bus);
});

test('clear evidence wins against any habit', () => {
  expect(amongBusRides([0, 0.02, 0.98], 100_000).car).toBeGreaterThan(0.5);
});

test('a certain walk stays one', () => {
  expect(amongBusRides([1, 0, 0], 600)).toEqual({ walk: 1, bus: 0, car: 0 });
});
