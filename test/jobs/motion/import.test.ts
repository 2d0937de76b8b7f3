import { existsSync } from 'node:fs';
import { expect, test } from 'vitest';
import { packagePath } from '../../../server/core/paths.ts';
import { tableOf } from '../../../server/core/table.ts';
import { withImportLock } from '../../../server/jobs/import/run-import.ts';
import { importMotion } from '../../../server/jobs/motion/import/import-motion.ts';
import { storeSamples } from '../../../server/jobs/motion/import/store-samples.ts';
import { lines, readPaths, rowsOf, START_MS, walk } from '../../formats/motion/reading.ts';
import { outputOf } from '../../support/cli.ts';
import { commuteCsv } from '../../support/csv.ts';
import { cutAt, shuffled } from '../../support/property.ts';
import { servedStudy } from '../../support/server.ts';
import { newStudy } from '../../support/study.ts';

const HEADER = 'user,activity,timestamp,x,y,z';
const HOUR_END_MS = 3_600_000 * Math.ceil(START_MS / 3_600_000);
/** Two participants across the end of an hour. Every tenth sample shares its time with the one before. */
const ROWS = Array.from({ length: 6000 }, (_, row) => {
  const timeMs = HOUR_END_MS - 30_000 + 20.25 * ((row % 3000) - Number(row % 10 === 9));
  return `${row < 3000 ? 'a' : 'b'},walk,${timeMs},${walk(row)}`;
});
const csvOf = (rows: string[]) => lines(HEADER, rows.length, (row) => rows[row]);

function withMotion<Study extends Awaited<ReturnType<typeof newStudy>>>(study: Study) {
  const importRows = (dataset: string, ...files: string[][]) =>
    importMotion(study.context, { dataset, inputs: files.map((rows) => ({ path: study.write(csvOf(rows)) })) });
  const stored = async (dataset: string) => {
    const streams = await study.sql(
      `select p.name, s.samples, s.first_ms, s.last_ms, array(select data from modetrail_store.stream_chunks where stream_id = s.id order by first_ms) as chunks
       from modetrail_store.streams s join modetrail_store.participants p on p.id = participant_id
       join modetrail_store.datasets d on d.id = dataset_id where d.name = $1 order by 1`,
      [dataset],
    );
    return streams.map(({ chunks, ...stream }) => ({
      ...stream,
      rows: rowsOf(chunks.map((data: Buffer) => ({ data }))),
    }));
  };
  return { ...study, importRows, stored };
}

test('the same samples give the same streams, however they are split, ordered and repeated', async () => {
  const study = withMotion(await newStudy());
  expect(await study.importRows('whole', ROWS)).toMatchObject({
    samplesAdded: 6000,
    participants: 2,
    streams: 2,
    repeats: 0,
  });
  const whole = await study.stored('whole');
  expect(whole[0]).toMatchObject({ samples: '3000', first_ms: HOUR_END_MS - 30_000 });

  const mixed = cutAt(shuffled([...ROWS, ...ROWS.slice(0, 500)], 1), [1000, 4000]);
  expect(await study.importRows('mixed', ...mixed)).toMatchObject({ samplesAdded: 6000, repeats: 500 });
  expect(await study.stored('mixed')).toEqual(whole);

  const unlabelled = ROWS.slice(2000, 4000).map((row) => row.replace('walk', ''));
  for (const rows of [unlabelled, ROWS.slice(5800), ROWS.slice(0, 109), ROWS.slice(109, 300), ...mixed])
    await study.importRows('steps', rows);
  expect(await study.stored('steps')).toEqual(whole);
});

test('only a change raises revisions, and a failed import leaves nothing', async () => {
  const study = withMotion(await newStudy());
  const state = () =>
    study.sql(
      `select p.name, p.revision, d.revision as dataset, points > 0 as "hasPoints", first_ms is null as "isUndated"
     from modetrail_store.participants p join modetrail_store.datasets d on d.id = dataset_id order by 1`,
    );
  await study.import(commuteCsv(['a', 'c']));
  const rows = [...ROWS, 'a,walk,never,1,2,3'];
  await study.importRows('default', rows);
  const after = [
    { name: 'a', revision: 2, dataset: 2, hasPoints: true, isUndated: false },
    { name: 'b', revision: 2, dataset: 2, hasPoints: false, isUndated: true },
    { name: 'c', revision: 1, dataset: 2, hasPoints: true, isUndated: false },
  ];
  expect(await state()).toEqual(after);
  expect(await study.importRows('default', rows)).toMatchObject({ samplesAdded: 0, repeats: 6000, rejects: 1 });
  await expect(
    study.importRows('default', [`d,walk,${START_MS},0,9.8,0`], [`d,walk,${START_MS},a,b,c`]),
  ).rejects.toThrow(/Cannot import/);
  expect(await state()).toEqual(after);
  expect(await study.rows('rejects')).toMatchObject([{ line: '6002', reason: '"never" is not a time' }]);
});

test('small tables that arrive one by one join the chunk before them', async () => {
  const study = withMotion(await newStudy());
  const source = {
    sensor: 'accelerometer',
    deviceType: 'phone',
    deviceModel: '',
    device: '',
    hasGravity: true,
  } as const;
  const tables = [0, 1, 2, 1].map((second) => {
    const rows = Array.from({ length: 50 }, (_, row) => ({
      time: START_MS + 1000 * second + 20 * row,
      x: row,
      y: 9,
      z: 0,
    }));
    return { participant: 'a', source, samples: tableOf(rows, ['time', 'x', 'y', 'z']) };
  });
  const added = await withImportLock(study.context, 'live', (session, dataset) =>
    storeSamples(study.context, session, dataset, tables),
  );
  expect([added, (await study.stored('live'))[0].rows.length, await study.count('stream_chunks')]).toEqual([
    150, 150, 1,
  ]);
});

test('an upload is previewed and imported over HTTP, and the command reports the same', async () => {
  const study = withMotion(await servedStudy());
  const { upload } = (await study.send('POST', '/uploads')).body;
  const untimed = lines('x,y,z', 100, (row) => `${walk(row, 0.1)}`);
  await study.ask(
    `/uploads/${upload}/files?filename=anna.csv`,
    { 'content-type': 'application/octet-stream' },
    untimed,
  );
  const preview = (options: object) => study.send('POST', `/uploads/${upload}/motion/preview`, options);
  const problem = (message: RegExp) => ({
    status: 200,
    body: { layouts: [], problems: [{ outcome: 'fails', message: expect.stringMatching(message) }] },
  });
  expect(await preview({})).toMatchObject(problem(/no time column/));
  expect(await preview({ rateHz: 50, timeZone: 'Nowhere' })).toMatchObject(problem(/Nowhere/));
  const [{ samples, rejects, headers, notices, ...layout }] = (await preview({ rateHz: 50 })).body.layouts;
  expect([layout, samples[1]]).toMatchObject([
    { units: 'g', rateHz: 50, hasDates: false },
    { participant: 'anna', timeMs: 20 },
  ]);

  const importing = (options: object) => study.send('POST', '/datasets/default/imports/motion', { upload, ...options });
  expect((await importing({})).body.error.message).toMatch(/no time column/);
  expect((await importing({ rateHz: 50 })).body).toMatchObject({
    samplesAdded: 100,
    layouts: [layout],
    isAnalysed: true,
  });
  expect((await preview({})).status).toBe(404);

  const args = ['motion', 'import', '-', '--participant', 'anna', '--rate', '50', '--json'];
  expect(JSON.parse(await outputOf(args, { ...study, input: untimed }))).toMatchObject({
    samplesAdded: 0,
    repeats: 100,
    layouts: [{ units: 'g' }],
  });
});

const SHARED = packagePath('..', 'shared', 'data');
test.skipIf(!existsSync(SHARED))('real files, where ../shared/data is present', async () => {
  const { rows, rejects, layouts } = await readPaths([`${SHARED}/hhar`, `${SHARED}/sds`]);
  expect([rows, rejects]).toEqual([2 * 7008 + 13_679, 0]);
  expect(layouts.map(({ format, sensor, hasGravity }) => [format, sensor, hasGravity])).toEqual([
    ['hhar', 'accelerometer', true],
    ['hhar', 'gyroscope', false],
    ['table', 'accelerometer', true],
  ]);
});
