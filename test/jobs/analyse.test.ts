import { text } from 'node:stream/consumers';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { exportToStream } from '../../server/jobs/export/export.ts';
import { QUEUE_SCHEMA } from '../../server/store/schema.ts';
import { referenceRules } from '../analysis/rules/reference.ts';
import { anyTrack } from '../analysis/rules/tracks.ts';
import { commute, commuteCsv, SENSOR_HEADER, START_S, toCsv } from '../support/csv.ts';
import { eventually, holdUp } from '../support/database.ts';
import { newStudy } from '../support/study.ts';

test('from file to export, tracks get the rows of the plain reference', async () => {
  const study = await newStudy();
  const tracks = fc
    .sample(anyTrack, { seed: 5, numRuns: 40 })
    .map((track) => track.filter((point, i) => point.timeMs !== track[i - 1]?.timeMs));
  const cell = (value: number) => (Number.isNaN(value) ? '' : String(value));
  const lines = tracks.flatMap((track, id) =>
    track.map(({ timeMs, lat, lon, steps }) => [100 + id, timeMs / 1000, lat, lon, steps].map(cell).join()),
  );
  await study.import(toCsv(SENSOR_HEADER, lines));
  await study.analyse();
  const expected = tracks.flatMap((track, id) =>
    referenceRules(track).map(({ point, timeStep, speedStep, speedDistance, mode, activityPoint }) => {
      const { timeMs, lat, lon } = track[point];
      const speeds = [speedStep, speedDistance].map((hundredths) => (hundredths / 100).toFixed(2));
      return [100 + id, timeMs / 1000, lat, lon, cell(timeStep), ...speeds, mode, Number(activityPoint)].join();
    }),
  );
  const linesOf = async (table: 'classified' | 'cleaned') => (await study.csv(table)).split('\n').slice(1, -1);
  expect(await linesOf('classified')).toEqual(expected);
  expect(await linesOf('cleaned')).toEqual(expected.filter((line) => !line.endsWith(',1,0')));
});

test('steps counted a row at a time give the results of their running total', async () => {
  const study = await newStudy();
  const rows = commute('a', 9000).map((line) => line.split(','));
  const perRow = rows.map((row, i) => [...row.slice(0, 4), Number(row[4]) - Number(rows[i - 1]?.[4] ?? 0)].join());
  await study.import(commuteCsv(['a'], 9000));
  await study.import(toCsv(SENSOR_HEADER, perRow), { dataset: 'per row', steps: 'per-row' });
  await Promise.all([study.analyse(), study.analyse({}, 'per row')]);
  expect(await study.csv('classified', { dataset: 'per row' })).toBe(await study.csv('classified'));
});

test('a run records its parameters, and redoes only what changed', async () => {
  const study = await newStudy();
  await study.import(commuteCsv(['a', 'b', 'c']));
  const first = await study.analyse();
  expect(await study.analyse()).toMatchObject({ participantsAnalysed: 0, funnel: first.funnel });
  await study.import(commuteCsv(['b'], 120));
  expect(await study.analyse()).toMatchObject({ participantsAnalysed: 1, funnel: { points: 300, classified: 297 } });
  const { run, parameters, participantsAnalysed } = await study.analyse({ maxSpeed: 5 });
  expect(participantsAnalysed).toBe(3);
  expect(await study.sql('select parameters from modetrail_store.runs where id = $1', [run])).toEqual([{ parameters }]);
  expect(await study.analyse()).toMatchObject({ participantsAnalysed: 3, funnel: { classified: 297 } });
  expect([await study.count('results'), await study.count('result_chunks')]).toEqual([3, await study.count('chunks')]);
});

test('readers see the last complete run while an import or a run is under way', async () => {
  const study = await newStudy();
  await study.import(commuteCsv(['a', 'b']));
  await study.analyse();
  const seen = async () => [await study.csv('classified'), await study.sql('table modetrail.cleaned order by 2, 3')];
  const before = await seen();

  const importHold = await holdUp(study.url, 'chunks');
  const importing = study.import(commuteCsv(['a', 'c'], 90, START_S + 25));
  await importHold.reached();
  expect([await seen(), (await study.rows('points')).length]).toEqual([before, 180]);
  await importHold.release();
  await importing;
  expect(await seen()).toEqual(before);

  // The run waits in its very last step, with all of its results stored.
  const runHold = await holdUp(study.url, 'results', 'changes to its rows');
  const running = study.analyse({ maxSpeed: 5 });
  await runHold.reached();
  expect([await seen(), await study.count('results')]).toEqual([before, 5]);
  await exportToStream(study.context, { dataset: 'default', table: 'classified' }, 'csv', async (bytes) => {
    await runHold.release();
    await running;
    expect(await text(bytes)).toBe(before[0]);
  });
  expect(await seen()).not.toEqual(before);
});

test('points that arrive during a run are left to the next, and exports say so', async () => {
  const study = await newStudy();
  await study.import(commuteCsv(['a']));
  const hold = await holdUp(study.url, 'partitions');
  const running = study.analyse();
  await hold.reached();
  await study.import(commuteCsv(['a', 'b'], 120));
  await hold.release();
  expect((await running).funnel).toMatchObject({ participants: 1, points: 90 });
  const request = { dataset: 'default', table: 'classified' } as const;
  const summary = () => exportToStream(study.context, request, 'csv', async (bytes) => void (await text(bytes)));
  expect(await summary()).toMatchObject({ rows: 89, notices: [expect.stringMatching(/since the last run/)] });
  await study.analyse();
  expect(await summary()).toMatchObject({ rows: 238, notices: [] });
});

test('a run that fails names the participant, and leaves the run before it', async () => {
  const study = await newStudy();
  await study.import(commuteCsv(['a', 'b']));
  await study.analyse();
  const before = await study.csv('classified', { participants: ['a'] });
  await study.sql(`
    set search_path = modetrail_store;
    update chunks set data = '\\x00' where participant_id = (select id from participants where name = 'b')`);
  const failing = study.analyse({ maxSpeed: 5 }).catch((error) => error);
  // Spares the test the queue's pauses between attempts.
  await eventually(async () => {
    await study.sql(`select ${QUEUE_SCHEMA}.reschedule_jobs(array(select id from ${QUEUE_SCHEMA}.jobs), now())`);
    expect(await study.count("runs where status = 'failed'")).toBe(1);
  });
  expect((await failing).message).toMatch(/changed nothing:\n {2}participant "b": [^\n]+$/);
  expect(await study.csv('classified', { participants: ['a'] })).toBe(before);
  expect(await study.count('partitions')).toBe(0);
});
