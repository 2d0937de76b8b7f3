import fc from 'fast-check';
import { parquetMetadata, parquetReadObjects } from 'hyparquet';
import { expect, test } from 'vitest';
import { PARQUET } from '../../../server/formats/output/parquet.ts';
import { cutAt } from '../../support/property.ts';
import { anyRows, COLUMNS, typedValues, written } from './written.ts';

const fileOf = (bytes: Uint8Array) => new Uint8Array(bytes).buffer;

test('any rows, wherever they are cut, read back with their types', () =>
  fc.assert(
    fc.asyncProperty(anyRows, fc.array(fc.nat()), async (rows, cuts) => {
      expect(await parquetReadObjects({ file: fileOf(await written(PARQUET, cutAt(rows, cuts))) })).toEqual(
        rows.map((row) => ({
          ...typedValues(row),
          time: new Date(row.time),
          lat: row.lat,
          lon: row.lon,
          mode: row.mode === null ? null : BigInt(row.mode),
        })),
      );
    }),
    { seed: 2016 },
  ));

test('a file with no rows still has its columns, with times in UTC', async () => {
  const { schema, num_rows } = parquetMetadata(fileOf(await written(PARQUET, [])));
  expect(num_rows).toBe(0n);
  expect(schema.slice(1).map(({ name }) => name)).toEqual(COLUMNS.map(({ header }) => header));
  expect(schema[2].logical_type).toEqual({ type: 'TIMESTAMP', isAdjustedToUTC: true, unit: 'MILLIS' });
});

test('many rows are split into compressed row groups', async () => {
  const rows = Array.from({ length: 120_000 }, (_, mode) => ({ mode }));
  const columns = COLUMNS.filter(({ header }) => header === 'mode');
  const file = fileOf(await written(PARQUET, cutAt(rows, [50_000, 100_000]), columns));
  const groups = parquetMetadata(file).row_groups;
  expect(groups.map(({ num_rows }) => num_rows)).toEqual([100_000n, 20_000n]);
  expect(groups[0].columns[0].meta_data?.codec).toBe('SNAPPY');
  expect((await parquetReadObjects({ file })).every(({ mode }, row) => mode === BigInt(row))).toBe(true);
});
