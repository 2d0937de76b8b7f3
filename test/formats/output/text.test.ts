import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { type Table, tableOf } from '../../../server/core/table.ts';
import { ByteWriter } from '../../../server/formats/byte-writer.ts';
import { EARLIEST_TIME_MS, LATEST_TIME_MS } from '../../../server/formats/cells/numeric-time.ts';
import { CSV, csvHeader } from '../../../server/formats/output/csv.ts';
import type { OutputColumn, OutputType } from '../../../server/formats/output/output-format.ts';
import { parseCsv } from '../../support/csv.ts';
import { check } from '../../support/property.ts';
import { anyNumbers } from '../../support/tables.ts';

function csvRows(table: Table, columns: readonly OutputColumn[]) {
  const out = new ByteWriter();
  CSV.encodeRows(table, columns, out);
  return out.take();
}

function written(type: OutputType, value: number) {
  return Buffer.from(csvRows(tableOf([{ value }], ['value']), [{ header: '', source: 'value', type }]))
    .toString()
    .trimEnd();
}

describe('numbers and times', () => {
  const anyTimeMs = fc.oneof(
    fc.integer({ min: EARLIEST_TIME_MS, max: LATEST_TIME_MS }),
    fc.integer({ min: EARLIEST_TIME_MS / 1000, max: LATEST_TIME_MS / 1000 }).map((seconds) => 1000 * seconds),
  );

  test('a number reads back the same, and is as String gives it wherever that has no exponent', () => {
    const property = fc.property(anyNumbers, (numbers) => {
      for (const value of numbers.filter(Number.isFinite)) {
        const text = written('number', value);
        if (String(value).includes('e')) expect(Number(text)).toBe(value);
        else expect(text).toBe(String(value));
      }
    });
    check(property);
  });

  test('hundredths have two decimals', () => {
    check(fc.property(fc.integer(), (n) => void expect(written('hundredths', n)).toBe((n / 100).toFixed(2))));
  });

  test('an ISO time is as toISOString gives it', () => {
    check(fc.property(anyTimeMs, (ms) => void expect(written('iso-time', ms)).toBe(new Date(ms).toISOString())));
  });

  test('epoch seconds are as String gives them', () => {
    check(fc.property(anyTimeMs, (ms) => void expect(written('epoch-seconds', ms)).toBe(String(ms / 1000))));
  });
});

describe('CSV', () => {
  const columns = [
    { header: 'a, "b"', source: 'text', type: 'text' },
    { header: 'n', source: 'number', type: 'number' },
  ] as const;
  const readBack = (texts: string[]) => {
    const records = texts.map((text) => ({ text, number: null }));
    const rows = csvRows(tableOf(records, ['text', 'number']), columns);
    return parseCsv(Buffer.concat([csvHeader(columns), rows]).toString());
  };

  test('any text reads back, and a missing value is an empty cell', () => {
    const text = fc.string({ unit: fc.constantFrom(...'a,";\t\r\n é🚌') }).map((rest) => `x${rest}`);
    const property = fc.property(fc.array(text), (texts) => {
      expect(readBack(texts)).toEqual(texts.map((cell) => ({ 'a, "b"': cell, n: '' })));
    });
    check(property);
  });

  test('a formula stays text in a spreadsheet, and a negative number stays a number', () => {
    const cells = readBack(['=1+1', '@SUM(A1)', '+A1', '-A1', '-1.5']).map((row) => row['a, "b"']);
    expect(cells).toEqual(["'=1+1", "'@SUM(A1)", "'+A1", "'-A1", '-1.5']);
  });
});
