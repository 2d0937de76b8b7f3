import fc from 'fast-check';
import { expect, test } from 'vitest';
import { numbersOf, tableOf } from '../../../server/core/table.ts';
import { decodeTable, encodeTable, withColumn } from '../../../server/formats/chunk/table-codec.ts';
import { check } from '../../support/property.ts';
import { anyNumbers, recordsOf } from '../../support/tables.ts';

function encodeColumn(values: Float64Array) {
  return encodeTable({ rows: values.length, columns: new Map([['x', { values }]]) });
}

test('any doubles come back as they were, but for the sign of zero', () => {
  const property = fc.property(anyNumbers, (numbers) => {
    const decoded = numbersOf(decodeTable(encodeColumn(Float64Array.from(numbers))), 'x');
    expect(Array.from(decoded, (value) => value + 0)).toEqual(numbers.map((value) => value + 0));
  });
  check(property, 2000);
});

test('regular times and nearby coordinates take a byte and a quarter each', () => {
  const times = Float64Array.from({ length: 1000 }, (_, i) => 1_468_195_200_000 + 30_000 * i);
  const lats = Float64Array.from({ length: 1000 }, (_, i) => (1_356_921 + 7 * i) / 1e6);
  for (const values of [times, lats]) expect(encodeColumn(values).length).toBeLessThan(1300);
});

test('tables come back with their texts and missing values', () => {
  const text = fc.option(fc.string({ unit: 'binary' }));
  const records = fc.array(fc.record({ 'kept:größe': text, lat: fc.option(fc.integer()), label: text }));
  const names = ['kept:größe', 'lat', 'label'] as const;
  const property = fc.property(records, (rows) => {
    expect(recordsOf(decodeTable(encodeTable(tableOf(rows, names))), names)).toEqual(rows);
  });
  check(property);
});

test('a column can be added to an encoded table, and decoded alone', () => {
  const data = withColumn(encodeColumn(Float64Array.of(1, 2)), 'y', { values: Float64Array.of(3, 4) });
  expect([...decodeTable(data).columns.keys()]).toEqual(['x', 'y']);
  expect([...decodeTable(data, ['y']).columns]).toEqual([['y', { values: Float64Array.of(3, 4) }]]);
});
