import fc from 'fast-check';
import { expect, test } from 'vitest';
import { lowerBound, stableOrder } from '../../server/core/sorting.ts';
import { check } from '../support/property.ts';

const anyTimes = fc.array(
  fc.oneof({ weight: 9, arbitrary: fc.nat(40) }, { weight: 1, arbitrary: fc.integer({ min: -4e12, max: 4e12 }) }),
  { maxLength: 300, size: 'max' },
);

test('stableOrder is a stable sort, also of times that crowd together', () => {
  const property = fc.property(anyTimes, (times) => {
    expect([...stableOrder(Float64Array.from(times))]).toEqual([...times.keys()].sort((a, b) => times[a] - times[b]));
  });
  check(property);
});

test('lowerBound counts the values below the limit', () => {
  const property = fc.property(anyTimes, fc.nat(41), (times, limit) => {
    expect(lowerBound(Float64Array.from(times).sort(), limit)).toBe(times.filter((time) => time < limit).length);
  });
  check(property);
});
