/** Phones that send beside a restore, an erasure or a deletion, and messages that try the limits. */
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { Log } from '../../server/core/log.ts';
import { withImportLock } from '../../server/jobs/import/run-import.ts';
import { foldInbox } from '../../server/jobs/live/fold.ts';
import { LiveAnalyses } from '../../server/jobs/live/keep-analysed.ts';
import { loadActivityModel } from '../../server/jobs/motion/models/activity-models.ts';
import { deleteModel, saveModel } from '../../server/store/models.ts';
import { START_S } from '../support/csv.ts';
import { eventually, holdUp } from '../support/database.ts';
import { bearer, servedStudy } from '../support/server.ts';

const DATASET = '/datasets/default';
const START_MS = 1000 * START_S;

async function liveStudy() {
  const logged: string[] = [];
  const study = await servedStudy({ log: new Log('error', (line) => logged.push(line)) });
  const database = await study.context.services.database();
  return {
    ...study,
    logged,
    fold: () => foldInbox(study.context, database, 60_000),
    point: (s: number, headers = {}) =>
      study.ask(`${DATASET}/live/osmand?id=anna&timestamp=${START_S + s}&lat=1.3&lon=103.8`, headers),
    record: (recording: object) =>
      study.send('POST', `${DATASET}/live/recordings`, { participant: 'anna', ...recording }),
  };
}

const sampleAt = (timeMs: number, label?: string) => ({ timeMs, x: 0, y: 0, z: 9.8, label });

test('a backup holds the inbox, and after a restore phones go on and nothing old is shown', async () => {
  const study = await liveStudy();
  const backUp = async () => new Uint8Array(await (await fetch(`${study.api}/backup`)).arrayBuffer());
  const restore = async (backup: Uint8Array) => {
    const { status } = await study.ask('/restore?replace=true', { 'content-type': 'application/octet-stream' }, backup);
    expect(status).toBe(200);
  };
  await study.point(0);
  await study.fold();
  const backup = await withImportLock(study.context, 'default', () => study.point(1).then(backUp));

  const analyses = new LiveAnalyses(study.context.services, (error) => expect.unreachable(String(error)));
  onTestFinished(() => analyses.close());
  // Each time, the participant's id, the number of samples and the dataset's revision come out the same.
  for (const timeMs of [START_MS, START_MS + 60_000]) {
    await restore(backup);
    await study.fold();
    await study.record({ samples: [sampleAt(timeMs)] });
    await study.fold();
    expect(await study.rows('points')).toHaveLength(2);
    await analyses.refresh(study.context.signal);
    expect(await study.count(`runs where method = 'activities' and status = 'done'`)).toBe(1);
    expect((await study.ask(`${DATASET}/live/participants/anna`)).body.motion.asOfMs).toBe(timeMs);
  }
});

test('a phone that keeps sending does not bring a deleted dataset back', async () => {
  const study = await liveStudy();
  const token = bearer(await study.tokenFor({ role: 'send', dataset: 'default', participant: 'anna' }));
  await study.point(0, token);
  await study.fold();
  const phones = Array.from({ length: 4 }, async () => {
    for (let s = 1; (await study.point(s, token)).status === 200; s++) await sleep(5);
  });
  expect((await study.send('DELETE', DATASET)).status).toBe(200);
  await Promise.all(phones);
  await study.fold();
  expect(await Promise.all(['datasets', 'live_inbox', 'live_senders'].map(study.count))).toEqual([0, 0, 0]);
});

test('an erasure takes one who is only in the inbox, and the reports of finished operations', async () => {
  const study = await liveStudy();
  await study.import(`participant,time,lat,lon\nben,${START_S},1.3,103.8\n`);
  const { id } = (await study.send('POST', `${DATASET}/runs/rules`, {}, { prefer: 'respond-async' })).body;
  expect((await study.ask(`${DATASET}/operations/${id}?waitMs=30000`)).body.status).toBe('done');
  await study.point(0);
  expect((await study.send('DELETE', `${DATASET}/participants/anna`)).status).toBe(200);
  expect((await study.ask(`${DATASET}/operations`)).body.operations).toEqual([]);
  expect(await Promise.all(['participants', 'live_inbox', 'live_senders'].map(study.count))).toEqual([1, 0, 0]);
});

test('no message that is acknowledged blocks the inbox, and a list of fixes has a limit', async () => {
  const study = await liveStudy();
  const osmAnd = (body: object) => study.send('POST', `${DATASET}/live/osmand?id=anna`, body);
  const lastMs = Date.UTC(2100, 0) - 1;
  const longest = '語'.repeat(200);
  const answers = [
    await osmAnd({ lat: '\0\ud800', lon: 1 }),
    await osmAnd({ lat: '😀'.repeat(3000), lon: 1, timestamp: `a${'😀'.repeat(3000)}` }),
    await osmAnd({ lat: 90, lon: -180, accuracy: 1.7e308, timestamp: lastMs }),
    await osmAnd({ lat: -5e-324, lon: 180, accuracy: 5e-324, timestamp: Date.UTC(1974, 0) }),
    await osmAnd({ lat: 0, lon: 0 }),
    await study.record({
      participant: longest,
      device: longest,
      points: ['1e999', '-0', '__proto__', longest].map((label) => ({ timeMs: START_MS, lat: -90, lon: 0, label })),
      samples: [sampleAt(lastMs + 0.5, '7'), sampleAt(START_MS, longest), { ...sampleAt(START_MS), x: 5e-324 }],
    }),
    await study.record({ participant: longest, points: [{ timeMs: START_MS, lat: 1, lon: 1, label: '7' }] }),
  ];
  expect(answers.map(({ status }) => status)).toEqual(answers.map(() => 200));
  await study.fold();
  expect(await Promise.all(['live_inbox', 'rejects'].map(study.count))).toEqual([0, 2]);
  expect((await osmAnd({ location: Array(10_001).fill(0) })).status).toBe(400);
});

test('a model that is replaced during a run is a conflict, and a reader never learns of other models', async () => {
  const study = await liveStudy();
  const { db } = await study.context.services.database();
  const { json } = await loadActivityModel(db);
  await saveModel(db, 'motion_models', 'ours', json);
  await saveModel(db, 'motion_models', 'of another study', json);
  await study.record({ samples: [sampleAt(START_MS)] });
  await study.fold();
  const run = () => study.send('POST', `${DATASET}/runs/activities`, { model: 'ours' });
  expect((await run()).status).toBe(200);

  await saveModel(db, 'motion_models', 'ours', `${json} `);
  const held = await holdUp(study.url, 'partitions');
  const running = run();
  await held.reached();
  await deleteModel(db, 'motion_models', 'ours');
  await held.release();
  expect(await running).toMatchObject({ status: 409, body: { error: { message: expect.stringContaining('"ours"') } } });

  const reader = bearer(await study.tokenFor({ role: 'read', dataset: 'default' }));
  const { motion } = (await study.ask(`${DATASET}/live/participants/anna`, reader)).body;
  expect(motion.reason).toBe('There is no model "ours".');
});

test("the log has the database's code for a message that could not be stored", async () => {
  const study = await liveStudy();
  await study.sql(`
    create function public.refuse() returns trigger language plpgsql as $$ begin raise disk_full; end $$;
    create trigger refuse before insert on modetrail_store.live_inbox execute function public.refuse()`);
  expect((await study.point(0)).status).toBe(503);
  await eventually(() => expect(study.logged.join()).toContain('live data'));
  expect(study.logged.join()).toContain('"code":"53100"');
  expect(study.logged.join()).not.toContain('anna');
});

test('an unforeseen failure in the analysis of one dataset does not hold up the next', async () => {
  const study = await liveStudy();
  for (const dataset of ['a', 'b']) await study.ask(`/datasets/${dataset}/live/osmand?id=anna&lat=1.3&lon=103.8`);
  await study.server.close();
  await study.fold();
  await study.sql(`
    create sequence public.tries;
    create function public.fail_first() returns trigger language plpgsql as
      $$ begin perform 1 / (nextval('public.tries') - 1); return null; end $$;
    create trigger fail_first before insert on modetrail_store.runs execute function public.fail_first()`);
  const errors: unknown[] = [];
  const analyses = new LiveAnalyses(study.context.services, (error) => errors.push(error));
  await analyses.refresh(study.context.signal).finally(() => analyses.close());
  expect(errors).toMatchObject([{ code: '22012' }]);
  expect(await study.count(`runs where method = 'diary' and status = 'done'`)).toBe(1);
});

test('a page that another website has the browser fetch ahead stores nothing', async () => {
  const study = await liveStudy();
  expect((await study.point(0, { 'sec-fetch-site': 'none', 'sec-purpose': 'prefetch' })).status).toBe(403);
});
