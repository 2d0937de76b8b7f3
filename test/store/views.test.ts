import fc from 'fast-check';
import { expect, test } from 'vitest';
import { encodeTable } from '../../server/formats/chunk/table-codec.ts';
import { commute, SENSOR_HEADER, START_S, toCsv } from '../support/csv.ts';
import { temporaryDatabase } from '../support/database.ts';
import { query } from '../support/postgres.ts';
import { newStudy } from '../support/study.ts';
import { anyNumbers } from '../support/tables.ts';

test('SQL decodes any doubles that the codec wrote', async () => {
  const columns = fc.sample(anyNumbers, { seed: 4, numRuns: 400 }).filter((values) => !values.every(Number.isNaN));
  const chunks = columns.map((values) =>
    Buffer.from(encodeTable({ rows: values.length, columns: new Map([['x', { values: Float64Array.from(values) }]]) })),
  );
  const rows = await query(
    await temporaryDatabase(),
    `select modetrail_store.chunk_numbers(data, 'x') as numbers from unnest($1::bytea[]) as data`,
    [chunks],
  );
  const comparable = (values: (number | null)[]) => values.map((value) => (value ?? Number.NaN) + 0);
  expect(rows.map((row) => comparable(row.numbers))).toEqual(columns.map(comparable));
});

test('the views hold the rows of the exports', async () => {
  const study = await newStudy();
  const notes = ['plain', '', '"say ""hi"", \\ 🚌"', 'nul\0byte', '\\u0000', 'null?'];
  const lines = commute('a', 130).map((line, i) => {
    const [id, time, lat, lon, steps] = line.split(',');
    const position = i === 50 ? ['', ''] : [Number(lat) + (i % 7 === 0 ? Math.PI * 1e-9 : 0), lon];
    const extras = [i % 5 === 0 ? '' : i / 4, ['walk', '', 'bus'][i % 3], i % 4 === 0 ? '' : `0${i}`, notes[i % 6]];
    return [id, `${time}.${i % 2 === 0 ? 125 : 0}`, ...position, i === 70 ? '' : steps, ...extras].join();
  });
  const header = `${SENSOR_HEADER},accuracy,label,noise,note`;
  await study.import(toCsv(header, [...lines, 'a,ne\0ver,1,1,1,1,,,']), { keep: ['noise', 'note'] });
  const withoutSteps = commute('b', 40, START_S - 3000).map((line) => line.replace(/,\d+$/, ''));
  await study.import(toCsv('nid,timestamp,lat,lon', withoutSteps));
  await study.analyse({ maxSpeed: 5 });
  await study.analyse();

  const cell = (value: unknown) => (value instanceof Date ? value.toISOString() : String(value ?? ''));
  for (const table of ['points', 'classified', 'cleaned', 'rejects'] as const) {
    const exported = await study.rows(table);
    const viewed = (await study.sql(`table modetrail.${table} order by 2, 3`)).map((row) =>
      Object.fromEntries(Object.keys(exported[0]).map((name) => [name, cell(row[name] ?? row.kept?.[name])])),
    );
    expect(viewed).toEqual(exported);
  }
});
