import fc from 'fast-check';
import { expect, test } from 'vitest';
import { binRows, MAX_BINS } from '../../../server/analysis/learn/bins.ts';
import { check } from '../../support/property.ts';

const binsOf = (values: number[], bins = 64) => binRows({ values: Float32Array.from(values), features: 1 }, bins);

test("a value's bin is the number of edges that it is above, whatever the values", () => {
  check(
    fc.property(
      fc.array(fc.float(), { minLength: 1, maxLength: 300, size: 'max' }),
      fc.integer({ min: 2, max: MAX_BINS }),
      (values, bins) => {
        const { edges, columns } = binsOf(values, bins);
        expect(edges[0].length).toBeLessThan(bins);
        expect(edges[0].every(Number.isFinite)).toBe(true);
        expect([...columns[0]]).toEqual(values.map((value) => edges[0].filter((edge) => value > edge).length));
      },
    ),
  );
});

test('a few distinct values, and missing ones, get a bin each', () => {
  expect([...binsOf([2, Number.NaN, 0, 1, 2, 0]).columns[0]]).toEqual([3, 0, 1, 2, 3, 1]);
});

test('one common value does not use up the bins of the others', () => {
  const { edges } = binsOf(Array.from({ length: 10_000 }, (_, at) => Math.max(0, at - 9000)));
  expect(edges[0].length).toBeGreaterThan(59);
});
