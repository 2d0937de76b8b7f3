import fc from 'fast-check';
import { expect, test } from 'vitest';
import { thousandsAt } from '../../../server/formats/cells/decimal-bytes.ts';
import { RowScanner } from '../../../server/formats/csv/row-scanner.ts';

function scanned(cells: readonly string[], inThousands = false) {
  const dialect = { delimiter: 44, decimalMark: 46, fieldCount: 2 };
  const wanted = [{ field: 1, isNumber: true, isRequired: true, inThousands }];
  const scanner = new RowScanner(Buffer.from(cells.map((cell) => `1.5,${cell}\n`).join('')), dialect, wanted);
  const values: number[] = [];
  for (let rows = scanner.nextBatch(); rows > 0; rows = scanner.nextBatch())
    values.push(...scanner.cells[0].values.subarray(0, rows));
  return values;
}

const digits = (minLength: number, maxLength: number, unit = '0123456789') =>
  fc.string({ unit: fc.constantFrom(...unit), minLength, maxLength, size: 'max' });

test('the kernel reads a long decimal exactly as Number() does, or leaves it', () => {
  const decimal = fc
    .tuple(
      fc.constantFrom('', '-'),
      fc.oneof(digits(0, 1), digits(0, 8)),
      digits(0, 6, '0'),
      fc.oneof(digits(9, 20), digits(9, 20, '09'), digits(9, 20, '123456789.e-')),
    )
    .map(([sign, whole, zeros, decimals]) => `${sign}${whole}.${zeros}${decimals}`);
  const nearMiddle = fc.double({ min: 1, max: 9, noNaN: true }).map((value) => {
    const halfStep = 2n ** BigInt(53 - Math.floor(Math.log2(value)));
    const text = String(((BigInt(value * Number(halfStep)) + 1n) * 10n ** 17n) / halfStep);
    return `${text[0]}.${text.slice(1)}`;
  });
  const cells = fc.sample(fc.oneof(decimal, nearMiddle), { seed: 5, numRuns: 20_000 });
  const read = scanned(cells).flatMap((value, row) => (Number.isNaN(value) ? [] : [[cells[row], value] as const]));
  expect(read.filter(([cell, value]) => !Object.is(value, Number(cell)))).toEqual([]);
  expect(read.length).toBeGreaterThan(10_000);
  const printed = ['0.6761626999999999', '-2.5574713999999994', '0.0006256103999999999'];
  expect(scanned(printed)).toEqual(printed.map(Number));
});

test('the kernel rounds nanoseconds as the general reader does', () => {
  const cells = fc.sample(fc.oneof(digits(16, 21), digits(16, 19, '01234567890123456789-')), {
    seed: 6,
    numRuns: 2000,
  });
  expect(scanned(cells, true)).toEqual(cells.map((cell) => thousandsAt(Buffer.from(cell), 0, cell.length)));
  expect(scanned(['123456789012345'], true)).toEqual([123456789012345]);
});
