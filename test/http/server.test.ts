import { readdirSync } from 'node:fs';
import { request } from 'node:http';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { startWebServer } from '../../server/http/server.ts';
import { commuteCsv } from '../support/csv.ts';
import { eventually, holdUp } from '../support/database.ts';
import { servedStudy } from '../support/server.ts';

const UPLOAD = { 'content-type': 'application/octet-stream' };

test('an upload is imported and analysed, then listed, drawn and downloaded', async () => {
  const study = await servedStudy();
  const file = gzipSync(`${commuteCsv(['b', 'Ä/1 %', 'a'])}a,never,1,1,1\n`);
  expect(await study.ask('/datasets/my%20study/imports?filename=week.csv.gz', UPLOAD, file)).toMatchObject({
    status: 200,
    body: { pointsAdded: 270, repeats: 0, rejects: 1, participants: 3, firstParticipant: 'a' },
  });
  expect((await study.ask('/datasets')).body.datasets).toMatchObject([
    { name: 'my study', points: 270, hasRules: true },
  ]);

  const page = async (query: string) => {
    const { participants, total } = (await study.ask(`/datasets/my%20study/participants?${query}`)).body;
    return [participants.map(({ id }: { id: string }) => id), total];
  };
  expect(await page('limit=2')).toEqual([['a', 'b'], 3]);
  expect(await page('offset=2')).toEqual([['Ä/1 %'], 3]);
  expect(await page('search=B')).toEqual([['b'], 1]);
  expect(await page('search=%25')).toEqual([['Ä/1 %'], 1]);

  const participant = `participant=${encodeURIComponent('Ä/1 %')}`;
  expect((await study.ask(`/datasets/my%20study/track?${participant}`)).body).toMatchObject({
    counts: { points: 90, smoothed: { dropped: 1 } },
  });
  expect(await study.ask(`/datasets/my%20study/exports/cleaned?${participant}&from=2016-07-11`)).toMatchObject({
    headers: { 'content-disposition': 'attachment; filename="my_study-_1_-cleaned.csv"', 'cache-control': 'no-store' },
    body: await study.csv('cleaned', { dataset: 'my study', participants: ['Ä/1 %'] }),
  });
  expect((await study.ask('/datasets/my%20study/exports/rejects')).body).toContain('\nweek.csv.gz,272,');
  expect(readdirSync(study.home, { recursive: true })).toEqual([]);
});

test('an upload is analysed with the parameters of the last run', async () => {
  const study = await servedStudy();
  await study.import(commuteCsv(['a']));
  await study.analyse({ maxSpeed: 5 });
  await study.ask('/datasets/default/imports', UPLOAD, commuteCsv(['b']));
  expect((await study.ask('/datasets/default/track?participant=b')).body.counts.smoothed.transit).toBe(0);
});

test('errors have a fitting status, a code and a message', async () => {
  const study = await servedStudy();
  await study.import(commuteCsv(['a']));
  const cases: [Parameters<typeof study.ask>, number, RegExp][] = [
    [['/datasets/other/participants'], 404, /no dataset "other"/],
    [['/datasets/default/nothing'], 404, /nothing at this address/],
    [['/datasets/default/exports/points?participant=z'], 404, /no participant "z"/],
    [['/datasets/default/participants?limit=0'], 400, /limit/],
    [['/datasets/default/participants?search=%00'], 400, /NUL/],
    [['/datasets/%E0/participants'], 400, /not a valid/],
    [['/datasets/default/track'], 400, /participant/],
    [['/datasets/default/track?participant=a&day=2016-02-30'], 400, /day/],
    [['/datasets/default/exports/secrets'], 400, /table/],
    [['/datasets/default/exports/points?from=soon'], 400, /is not a day/],
    [['/datasets/default/track/days?participant=z'], 404, /no participant "z"/],
    [['/datasets/default/track/reasons?participant=a&timeMs=1e30'], 400, /timeMs/],
    [['/datasets/default/track/reasons?participant=a&timeMs=5'], 404, /no point at that time/],
    [['/datasets/default/legs/a/correction', {}, undefined, 'DELETE'], 400, /not a leg's id/],
    [['/datasets/default/legs/a-L1/correction', {}, undefined, 'DELETE'], 409, /not been analysed/],
    [['/datasets/default/exports/cleaned'], 409, /not been analysed/],
    [['/datasets/a%2Fb/imports', UPLOAD, commuteCsv(['b'])], 400, /cannot name a dataset/],
    [['/datasets/default/imports', { 'content-type': 'text/plain' }, commuteCsv(['b'])], 415, /Unsupported/],
    [['/datasets/default/imports?filename=none.csv', UPLOAD, ''], 422, /none\.csv.*empty/],
  ];
  for (const [asked, status, message] of cases) {
    const error = { code: expect.any(String), message: expect.stringMatching(message) };
    expect.soft(await study.ask(...asked), asked[0]).toMatchObject({ status, body: { error } });
  }
});

test('other websites are refused, by Host, Origin and Sec-Fetch-Site', async () => {
  const study = await servedStudy();
  const { port, origin } = study.address;
  for (const headers of [
    { origin },
    { 'sec-fetch-site': 'none' },
    { 'sec-fetch-site': 'same-origin' },
    { host: `localhost:${port}` },
    { host: `[::1]:${port}` },
  ]) {
    expect((await study.ask('/datasets', headers)).status).toBe(200);
  }
  const foreign = [
    { host: `site.example:${port}`, origin: `http://site.example:${port}` },
    { host: 'localhost.example' },
    { host: '127.0.0.1.example' },
    { origin: 'https://site.example' },
    { origin: 'http://127.0.0.1:1' },
    { origin: 'null' },
    { 'sec-fetch-site': 'cross-site' },
    { 'sec-fetch-site': 'same-site' },
    { referer: 'https://site.example/page' },
  ];
  for (const headers of foreign) {
    expect((await study.ask('/datasets', headers)).status).toBe(403);
    expect((await study.ask('/datasets/default/imports', { ...UPLOAD, ...headers }, commuteCsv(['a'], 2))).status).toBe(
      403,
    );
  }
  expect(await study.count('datasets')).toBe(0);
  const page = await fetch(origin, { headers: { 'sec-fetch-site': 'cross-site', referer: 'https://site.example/' } });
  expect(page.headers.get('permissions-policy')).toContain('geolocation=(self)');
  expect(page.headers.get('content-security-policy')).toContain("default-src 'self'");
  expect(await page.text()).toMatch(/<!doctype html>/i);
});

test('an upload that is broken off stores nothing', async () => {
  const study = await servedStudy();
  const hold = await holdUp(study.url, 'chunks');
  const uploading = request(`${study.api}/datasets/default/imports`, { method: 'POST', headers: UPLOAD }).on(
    'error',
    () => {},
  );
  uploading.end(commuteCsv(['a']));
  const pid = await hold.reached();
  uploading.destroy();
  await study.ask('/datasets');
  await hold.release();
  await eventually(async () => expect(await study.sql('select from pg_locks where pid = $1', [pid])).toEqual([]));
  expect(await study.count('datasets')).toBe(0);
});

test('a download that fails is broken off, and never passes for complete', async () => {
  const study = await servedStudy();
  await study.import(commuteCsv(['a']));
  await study.sql(`update modetrail_store.chunks set data = '\\x00'`);
  await expect(study.ask('/datasets/default/exports/points')).rejects.toThrow(/aborted|hang up/);
  expect((await study.ask('/datasets')).status).toBe(200);
});

test('a port that is in use gives a clear error', async () => {
  const { context, address } = await servedStudy();
  await expect(startWebServer(context.services, '127.0.0.1', Number(address.port))).rejects.toThrow(/port is in use/);
});
