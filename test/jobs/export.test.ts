import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { setDatasetZone } from '../../server/jobs/datasets.ts';
import { exportToPath } from '../../server/jobs/export/export.ts';
import type { RowFilter } from '../../server/jobs/tracks/selection.ts';
import { commuteCsv, parseCsv, toCsv } from '../support/csv.ts';
import { holdUp } from '../support/database.ts';
import { newStudy } from '../support/study.ts';

const POINTS = { dataset: 'default', table: 'points' } as const;

test("days follow the dataset's zone, through a change of the clocks", async () => {
  const study = await newStudy();
  const hours = Array.from({ length: 72 }, (_, hour) => new Date(Date.UTC(2024, 9, 26, hour)).toISOString());
  const lines = ['a', 'b', 'c'].flatMap((id) => hours.map((time) => `${id},${time},52.5,13.4`));
  await study.import(toCsv('participant,time,lat,lon', lines));
  const spanOf = async (filter: RowFilter) => {
    const rows = await study.rows('points', { participants: ['b'], ...filter });
    return [rows[0]?.time.slice(0, 13), rows.length];
  };
  expect(await spanOf({ from: '2024-10-27', to: '2024-10-27' })).toEqual(['2024-10-26T22', 25]);
  expect(await spanOf({ from: '2024-10-28T08:00', to: '2024-10-28T10:00' })).toEqual(['2024-10-28T07', 3]);
  expect(await spanOf({ from: '2024-10-28T22:00:00Z' })).toEqual(['2024-10-28T22', 2]);
  expect(await spanOf({ participants: ['c', 'a', 'c'] })).toEqual(['2024-10-26T00', 144]);
  expect(await study.csv('points', { to: '2020-01-01' })).toBe('participant,time,lat,lon\n');
  await setDatasetZone(study.context, 'default', 'Asia/Singapore');
  expect(await spanOf({ from: '2024-10-27', to: '2024-10-27' })).toEqual(['2024-10-26T16', 24]);
});

test('a request that cannot be met says why', async () => {
  const study = await newStudy();
  await study.import(commuteCsv(['a']));
  await expect(study.csv('cleaned')).rejects.toThrow(/not been analysed/);
  await expect(study.csv('points', { dataset: 'other' })).rejects.toThrow(/no dataset "other". There are: default/);
  await expect(study.csv('points', { participants: ["a' or true --"] })).rejects.toThrow(/has no participant/);
  await expect(study.csv('points', { from: '2024-02-30' })).rejects.toThrow(/is not a day/);
  await expect(study.csv('points', { from: '2024-02-02', to: '2024-02-01' })).rejects.toThrow(/before it starts/);
  await expect(study.csv('rejects', { from: '2024-02-02' })).rejects.toThrow(/cannot be filtered/);
});

test("Spark's layout gives each awkward id one folder, inside the target", async () => {
  const study = await newStudy();
  const ids = ['../up', 'a/b', 'a%2Fb', 'k=v: 1', '学生', "o'neil"];
  await study.import(commuteCsv(ids, 3));
  const out = join(study.home, 'out');
  await exportToPath(study.context, POINTS, out, 'spark');
  const folders = readdirSync(out).filter((name) => name !== '_SUCCESS');
  expect(folders.map((name) => decodeURIComponent(name)).sort()).toEqual(ids.map((id) => `id=${id}`).sort());
  for (const folder of folders) {
    const participants = [decodeURIComponent(folder.slice('id='.length))];
    expect(readFileSync(join(out, folder, 'part-00000.csv'), 'utf8')).toBe(await study.csv('points', { participants }));
  }
});

test('a name that ends in .gz is gzipped', async () => {
  const study = await newStudy();
  await study.import(commuteCsv(['a', 'b']));
  const out = join(study.home, 'out.csv.gz');
  expect(await exportToPath(study.context, POINTS, out)).toMatchObject({ rows: 180 });
  expect(parseCsv(gunzipSync(readFileSync(out)).toString())).toEqual(await study.rows('points'));
});

test.each(['out.csv', 'out.csv.gz'])('an export that fails leaves the old %s', async (name) => {
  const study = await newStudy();
  await study.import(commuteCsv(['a']));
  const out = study.write('old', `exports/${name}`);
  const hold = await holdUp(study.url, 'rejects', 'everyone');
  const exporting = exportToPath(study.context, { dataset: 'default', table: 'rejects' }, out).catch((error) => error);
  await study.sql('select pg_terminate_backend($1)', [await hold.reached()]);
  await hold.release();
  expect(await exporting).toBeInstanceOf(Error);

  await study.sql(`update modetrail_store.chunks set data = '\\x00'`);
  await expect(exportToPath(study.context, POINTS, out)).rejects.toThrow();
  expect([readFileSync(out, 'utf8'), readdirSync(join(study.home, 'exports'))]).toEqual(['old', [name]]);
});
