import { expect, test } from 'vitest';
import { refreshAnalyses } from '../../server/jobs/analyse/refresh.ts';
import { foldInbox } from '../../server/jobs/live/fold.ts';
import { importMotion } from '../../server/jobs/motion/import/import-motion.ts';
import { createTokens } from '../../server/jobs/tokens.ts';
import { outputOf, start } from '../support/cli.ts';
import { commute, parseCsv, START_S, toCsv } from '../support/csv.ts';
import { eventually } from '../support/database.ts';
import { shuffled } from '../support/property.ts';
import { servedStudy } from '../support/server.ts';
import { newStudy } from '../support/study.ts';

const LIVE = '/datasets/default/live';
const START_MS = 1000 * START_S;

async function liveStudy() {
  const study = await servedStudy();
  const database = await study.context.services.database();
  return { ...study, fold: () => foldInbox(study.context, database, 60_000) };
}
type Study = Awaited<ReturnType<typeof liveStudy>>;

const FIXES = commute('', 90).map((line, at) => {
  const [, s, lat, lon] = line.split(',').map(Number);
  return { s, lat, lon, accuracy: 4.5 + (at % 7), iso: new Date(1000 * s).toISOString() };
});
const formOf = (fields: object) => String(new URLSearchParams(fields as Record<string, string>));

/** Each protocol sends as the participant of its name. */
const SENDERS: Record<string, (study: Study, id: string, fix: (typeof FIXES)[number]) => ReturnType<Study['ask']>> = {
  owntracks: (study, id, { s, lat, lon, accuracy }) =>
    study.send(
      'POST',
      `${LIVE}/owntracks`,
      { _type: 'location', tst: s, lat, lon, acc: accuracy },
      { 'x-limit-u': id },
    ),
  osmand: (study, id, { s, lat, lon, accuracy }) =>
    study.ask(`${LIVE}/osmand?${formOf({ id, timestamp: 1000 * s, lat, lon, accuracy })}`),
  query: (study, id, { s, lat, lon, accuracy }) =>
    study.ask(`${LIVE}/osmand?${formOf({ id, timestamp: s, lat, lon, accuracy })}`, {}, ''),
  form: (study, id, { iso, lat, lon, accuracy }) =>
    study.ask(
      `${LIVE}/osmand`,
      { 'content-type': 'application/x-www-form-urlencoded' },
      formOf({ deviceid: id, timestamp: iso, lat, lon, accuracy }),
    ),
  traccar: (study, id, { iso, lat, lon, accuracy }) =>
    study.send('POST', `${LIVE}/osmand`, {
      device_id: id,
      location: { timestamp: iso, coords: { latitude: lat, longitude: lon, accuracy } },
    }),
  logger: (study, id, { s, lat, lon, accuracy }) =>
    study.send('POST', `${LIVE}/sensor-logger`, {
      deviceId: id,
      payload: [
        { name: 'location', time: s * 1e9, values: { latitude: lat, longitude: lon, horizontalAccuracy: accuracy } },
      ],
    }),
  recording: (study, id, { s, lat, lon, accuracy }) =>
    study.send('POST', `${LIVE}/recordings`, {
      participant: id,
      points: [{ timeMs: 1000 * s, lat, lon, accuracyM: accuracy }],
    }),
};

/** Sends the items out of order and a third of them twice, with folds in between. */
async function sendDisorderly<Item>(study: Study, items: Item[], send: (item: Item) => Promise<void>) {
  const all = shuffled([...items, ...items.filter((_, at) => at % 3 === 0)], 8);
  for (let at = 0; at < all.length; at += 150) {
    await Promise.all(all.slice(at, at + 150).map(send));
    await study.fold();
  }
}

test('points sent through each protocol, shuffled and repeated, give the exports of their file', async () => {
  const study = await liveStudy();
  const sent = Object.keys(SENDERS).flatMap((id) => FIXES.map((fix) => ({ id, fix })));
  await sendDisorderly(study, sent, async ({ id, fix }) => {
    const { status, body } = await SENDERS[id](study, id, fix);
    const reply = { owntracks: [], recording: { participant: id, points: 1, samples: 0 } }[id] ?? {};
    expect([status, body]).toEqual([200, reply]);
  });
  const lines = sent.map(({ id, fix }) => [id, fix.s, fix.lat, fix.lon, fix.accuracy].join());
  await study.import(toCsv('participant,time,lat,lon,accuracy', lines), { dataset: 'file' });
  await refreshAnalyses(study.context, 'file');

  // The server analyses by itself.
  await eventually(async () => {
    const revisions = await study.sql(
      `select distinct method from modetrail_store.runs r join modetrail_store.datasets d on d.id = dataset_id
       where name = 'default' and status = 'done' and r.revision = d.revision`,
    );
    expect(revisions).toHaveLength(2);
  });
  for (const table of ['points', 'classified', 'legs'] as const) {
    const live = await study.csv(table);
    expect(live).toBe(await study.csv(table, { dataset: 'file' }));
    expect(parseCsv(live).length).toBeGreaterThanOrEqual(Object.keys(SENDERS).length);
  }

  const last = FIXES[FIXES.length - 1];
  const leg = (await study.rows('legs')).findLast(({ participant }) => participant === 'owntracks');
  expect((await study.ask(`${LIVE}/participants/owntracks`)).body).toMatchObject({
    protocol: 'owntracks',
    position: { timeMs: 1000 * last.s, lat: last.lat, lon: last.lon, accuracyM: last.accuracy },
    travel: { mode: leg?.mode, asOfMs: 1000 * last.s, reason: null },
    motion: { activity: null, reason: expect.stringContaining('no samples') },
  });
  await SENDERS.form(study, 'form', FIXES[0]);
  expect((await study.ask(`${LIVE}/participants?limit=1`)).body).toMatchObject({
    participants: [{ id: 'form', position: { timeMs: 1000 * last.s } }],
    total: 7,
  });
  expect((await study.ask(`${LIVE}/participants?search=RAC&offset=1`)).body).toMatchObject({
    participants: [{ id: expect.stringContaining('rac') }],
    total: 2,
  });
});

test('samples do the same, and show the current activity', async () => {
  const study = await liveStudy();
  const samples = Array.from({ length: 300 }, (_, at) => ({
    timeMs: START_MS - 3000 + 20 * at,
    x: (at % 5) / 64,
    y: 9.75,
    z: (at % 3) / 64,
  }));
  const ios = { 'user-agent': 'SensorLogger/1 CFNetwork/1 Darwin/1' };
  const requests = samples.flatMap(({ timeMs, x, y, z }, at) => {
    const batch = at % 50 === 0 ? samples.slice(at, at + 50) : [];
    const payload = batch.flatMap((sample) => [
      { name: 'accelerometer', time: sample.timeMs * 1e6, values: { x: -sample.x, y: 0, z: -sample.z } },
      { name: 'gravity', time: sample.timeMs * 1e6, values: { x: 0, y: -sample.y, z: 0 } },
    ]);
    const acceleration = { timestamp: timeMs, x, y, z };
    const labelled = batch.map((sample) => ({ ...sample, label: 'Standing' }));
    const single = [
      { path: 'activity/training', body: { userID: 'app', activity: 'Standing', acceleration }, status: 201 },
    ];
    const batches = [
      { path: 'sensor-logger?participant=logger', body: { payload }, status: 200 },
      { path: 'recordings', body: { participant: 'page', samples: labelled }, status: 200 },
    ];
    return batch.length > 0 ? [...single, ...batches] : single;
  });
  await sendDisorderly(study, requests, async ({ path, body, status }) => {
    expect((await study.send('POST', `${LIVE}/${path}`, body, ios)).status).toBe(status);
  });
  const lines = ['app', 'logger', 'page'].flatMap((id) =>
    samples.map(({ timeMs, x, y, z }) => [id, id === 'logger' ? '' : 'Standing', timeMs, x, y, z].join()),
  );
  const path = study.write(toCsv('user,activity,timestamp,x,y,z', lines));
  await importMotion(study.context, { dataset: 'file', inputs: [{ path }] });
  expect(await study.csv('samples')).toBe(await study.csv('samples', { dataset: 'file' }));
  expect(await study.rows('samples')).toHaveLength(900);

  const body = JSON.stringify({ timestamp: START_MS, x: 0, y: 9, z: 0 });
  expect((await fetch(new URL('/acceleration', study.address), { method: 'POST', body })).status).toBe(201);
  await study.fold();
  expect((await study.ask(`${LIVE}/participants/page`)).body).toMatchObject({
    position: null,
    motion: { activity: expect.stringMatching(/^(Standing|Sitting)$/), asOfMs: samples[299].timeMs, reason: null },
  });
  expect((await study.ask(`${LIVE}/participants/phone`)).body.motion).toMatchObject({
    activity: null,
    reason: expect.stringContaining('1 sample cannot fill a window'),
  });
});

test('a token settles the participant; bad data is refused or kept as a reject; no database gives 503', async () => {
  const study = await liveStudy();
  const [{ token }] = await createTokens(study.context, [{ role: 'send', dataset: 'default', participant: 'anna' }]);
  const fix = `lat=1.3&lon=103.8&timestamp=${START_S}`;
  const answers = [
    await study.ask(`${LIVE}/osmand?${fix}&id=ben&participant=ben&token=${token}`),
    await study.ask(`${LIVE}/osmand?lat=north&lon=1&timestamp=${START_S}&token=${token}`),
    await study.ask(`${LIVE}/osmand?lat=north&lon=1&timestamp=${START_S}&token=${token}`),
    await study.ask(`${LIVE}/osmand?lat=5&lon=5&timestamp=4000000000&token=${token}`),
    await study.ask(`${LIVE}/owntracks`, {}, ''),
    await study.ask(`${LIVE}/osmand?${fix}`),
    await study.ask(`/datasets/a%2Fb/live/osmand?${fix}&id=ben`),
    await study.send('POST', `${LIVE}/recordings`, {
      participant: 'ben',
      points: [{ timeMs: START_MS, lat: 91, lon: 0 }],
    }),
    await study.send('POST', `${LIVE}/acceleration`, { timestamp: 5, x: 0, y: 0, z: 0 }),
    await study.ask(`${LIVE}/participants/ben`),
    await study.ask('/datasets/other/live/participants'),
  ];
  expect(answers.map(({ status }) => status)).toEqual([200, 200, 200, 200, 200, 400, 400, 400, 422, 404, 404]);
  await study.fold();
  expect((await study.rows('points')).map(({ participant }) => participant)).toEqual(['anna', 'anna']);
  expect(await study.rows('rejects')).toMatchObject([{ file: 'live/anna', reason: '"north" is not a latitude' }]);
  expect((await study.ask(`${LIVE}/participants/anna`)).body.position).toMatchObject({ timeMs: START_MS });

  await study.sql('alter table modetrail_store.live_inbox add constraint closed check (false) not valid');
  expect((await study.ask(`${LIVE}/osmand?${fix}&id=ben`)).status).toBe(503);
  await study.sql('alter table modetrail_store.live_inbox drop constraint closed');
  expect((await study.ask(`${LIVE}/osmand?${fix}&id=ben`)).status).toBe(200);
});

test('after kill -9 under load, the next command sees every acknowledged point', async () => {
  const { home, url, count } = await newStudy();
  const server = start(['serve', '--port', '0', '--basemap', 'none'], { home, url });
  const [address] = await server.sees(/http:\S+/);
  const acknowledged: string[] = [];
  const phones = Array.from({ length: 20 }, async (_, phone) => {
    for (let timeMs = START_MS; ; timeMs += 1000) {
      const query = `id=${phone}&lat=1.3&lon=103.8&timestamp=${timeMs}`;
      const answer = await fetch(`${address}/api/v1${LIVE}/osmand?${query}`).catch(() => undefined);
      if (answer === undefined) return;
      if (answer.ok) acknowledged.push(`${phone} ${new Date(timeMs).toISOString()}`);
    }
  });
  await eventually(async () => expect([await count('chunks'), await count('live_inbox')]).not.toContain(0));
  await Promise.all([server.stop('SIGKILL'), ...phones]);
  const rows = parseCsv(await outputOf(['export', 'points'], { home, url }));
  const stored = new Set(rows.map(({ participant, time }) => `${participant} ${time}`));
  expect([acknowledged.length > 0, acknowledged.filter((point) => !stored.has(point))]).toEqual([true, []]);
  expect([stored.size, await count('live_inbox')]).toEqual([rows.length, 0]);
});
