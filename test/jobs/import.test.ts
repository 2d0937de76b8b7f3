import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { listDatasets } from '../../server/jobs/datasets.ts';
import { Spill } from '../../server/jobs/import/spill.ts';
import { temporaryHome } from '../support/cli.ts';
import { commute, commuteCsv, SENSOR_HEADER, START_S, toCsv } from '../support/csv.ts';
import { cutAt, shuffled } from '../support/property.ts';
import { newStudy } from '../support/study.ts';

const sensorCsv = (lines: readonly string[]) => toCsv(SENSOR_HEADER, lines);

test('order, gzip, folders and the split into imports change no result', async () => {
  const study = await newStudy();
  const lines = [...commute('long', 17_000), ...commute('007', 600), ...commute('7', 40), ...commute('one', 1)];
  await study.import(sensorCsv(lines));
  const { funnel } = await study.analyse();
  expect(funnel).toMatchObject({ participants: 4, points: lines.length, classified: lines.length - 4 });

  const [first, second, third, fourth] = cutAt(shuffled(lines, 3), [5000, 9000, 9100]).map(sensorCsv);
  study.write(first, 'logs/a.csv');
  study.write(gzipSync(second), 'logs/week 2/b.csv.gz');
  study.write('Collected in July.\n', 'logs/README.txt');
  const dataset = 'pieces';
  expect(await study.importPaths([join(study.home, 'logs')], { dataset })).toMatchObject({
    files: 2,
    pointsAdded: 9000,
  });
  await study.analyse({}, dataset);
  await study.import(third, { dataset });
  await study.import(fourth, { dataset });
  expect((await study.analyse({}, dataset)).funnel).toEqual(funnel);
  for (const table of ['points', 'classified'] as const) {
    expect(await study.csv(table, { dataset })).toBe(await study.csv(table));
  }
  expect(await study.count('chunks where retired_revision is not null')).toBe(0);
});

test('a file of several blocks keeps its order at equal times, and its line numbers', async () => {
  const study = await newStudy();
  const padding = 'x'.repeat(2000);
  const lines = Array.from({ length: 9000 }, (_, i) => `a,${START_S + (i % 3)},1.3,103.8,${i},${padding}`);
  const summary = await study.import(toCsv(`${SENSOR_HEADER},note`, [...lines, 'a,never,1.3,103.8,0,']), {
    steps: 'total',
  });
  expect(summary).toMatchObject({ pointsAdded: 9000, rejects: 1, firstReject: { line: 9002 } });
  const expected = [...lines.keys()].sort((a, b) => (a % 3) - (b % 3));
  expect((await study.rows('points')).map((row) => Number(row.steps))).toEqual(expected);
});

test('the plain layout keeps milliseconds, and drops only exact repeats', async () => {
  const study = await newStudy();
  const lines = ['b,2024-05-01T10:00:00.250+02:00,52.5,13.4', 'b,2024-05-01T08:00:00.250Z,52.4,13.4'];
  const summary = await study.import(
    toCsv('participant,time,lat,lon', [...lines, lines[0], 'b,2024-05-01T08:00:00Z,0,0']),
  );
  expect(summary).toMatchObject({ pointsAdded: 3, repeats: 1, rejects: 0, timeZone: 'Europe/Berlin' });
  expect(await study.csv('points')).toBe(
    toCsv('participant,time,lat,lon', [
      'b,2024-05-01T08:00:00.000Z,,',
      'b,2024-05-01T08:00:00.250Z,52.5,13.4',
      'b,2024-05-01T08:00:00.250Z,52.4,13.4',
    ]),
  );
});

test('bad rows are kept with file, line and reason, and importing again changes nothing', async () => {
  const study = await newStudy();
  const bad = ['a,yesterday,1.3,103.8,0', `a,${START_S},north,103.8,0`, `,${START_S},1.3,103.8,0`];
  const content = sensorCsv([...commute('a', 40), ...bad]);
  const file = study.write(content);
  expect(await study.importPaths([file])).toMatchObject({ rows: 43, pointsAdded: 40, rejects: 3 });
  expect(await study.rows('rejects')).toEqual(
    [/time/, /latitude/, /participant/].map((reason, i) => ({
      file,
      line: String(42 + i),
      reason: expect.stringMatching(reason),
      text: bad[i],
    })),
  );

  const stored = () =>
    Promise.all(
      ['datasets', 'participants', 'chunks', 'rejects'].map((table) => study.sql(`table modetrail_store.${table}`)),
    );
  const before = await stored();
  expect(await study.importPaths([file])).toMatchObject({ pointsAdded: 0, repeats: 40 });
  await study.importPaths([study.write(content, 'renamed.csv')]);
  expect(await stored()).toEqual(before);
});

test('an import is all or nothing', async () => {
  const study = await newStudy();
  const good = study.write(sensorCsv([...commute('a', 90), 'a,never,1.3,103.8,0']));
  const cutOff = study.write(gzipSync(commuteCsv(['b'], 900)).subarray(0, -200), 'cut.csv.gz');
  await expect(study.importPaths([good, cutOff])).rejects.toThrow(/Cannot import .*cut\.csv\.gz/);
  await expect(study.importPaths([good], { strict: true })).rejects.toThrow(/line 92/);
  // Rejects are stored after the points.
  await study.sql('alter table modetrail_store.rejects add constraint broken check (false)');
  await expect(study.importPaths([good])).rejects.toThrow(/broken/);
  expect([await listDatasets(study.context), await study.count('chunks')]).toEqual([[], 0]);
});

test('imports at the same moment all count, once', async () => {
  const study = await newStudy();
  const lines = commute('a', 900);
  const parts = [lines.slice(0, 600), lines.slice(300), lines];
  const summaries = await Promise.all(parts.map((part) => study.import(sensorCsv(part))));
  expect(summaries.reduce((sum, summary) => sum + summary.pointsAdded, 0)).toBe(900);
  expect(await study.rows('points')).toHaveLength(900);
});

test('kept columns reach the exports, also when a second import adds them', async () => {
  const study = await newStudy();
  const lines = commute('a', 3).map((line, i) => `${line},${['061', '', '70.50'][i]},"warm, ${i}",3`);
  const file = study.write(toCsv(`${SENSOR_HEADER},noise,temp,mode`, lines));
  await study.importPaths([file], { keep: ['noise'] });
  await study.analyse();
  expect(await study.importPaths([file], { keep: ['temp', 'mode'] })).toMatchObject({ pointsAdded: 0, repeats: 3 });
  expect((await study.rows('points')).map((row) => row.noise)).toEqual(['061', '', '70.50']);
  await study.analyse();
  expect(await study.rows('classified')).toMatchObject([
    { noise: '', temp: 'warm, 1', mode: '1', kept_mode: '3' },
    { noise: '70.50', temp: 'warm, 2' },
  ]);
  await expect(study.importPaths([file], { keep: ['nose'] })).rejects.toThrow(/no column "nose"/);
});

test('what outgrows its memory is spilled to a file with no name, and reads back', async () => {
  const home = temporaryHome();
  const spill = new Spill(home, 100);
  const pieces = [60, 300_000, 30, 70].map((length) => Buffer.from(Array.from({ length }, (_, i) => i * 7 + length)));
  for (const [index, read] of (await Promise.all(pieces.map((piece) => spill.put(piece)))).entries()) {
    const target = Buffer.alloc(pieces[index].length - 10);
    read(5, pieces[index].length - 5, target);
    expect(target.equals(pieces[index].subarray(5, -5))).toBe(true);
  }
  expect(readdirSync(home)).toEqual([]);
  await spill.close();
  await expect(new Spill(join(import.meta.filename, 'home'), 0).put(pieces[0])).rejects.toThrow(/temporary files/);
});
