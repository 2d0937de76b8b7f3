import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { type IncomingMessage, request } from 'node:http';
import { text } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { expect, onTestFinished, test } from 'vitest';
import { startWebServer } from '../../server/http/server.ts';
import { commuteCsv } from '../support/csv.ts';
import { eventually, holdUp } from '../support/database.ts';
import { newStudy } from '../support/study.ts';

const UPLOAD = { 'content-type': 'application/octet-stream' };

async function servedStudy() {
  const study = await newStudy();
  const server = await startWebServer(study.context.services, '127.0.0.1', 0);
  onTestFinished(() => server.close());
  const api = `${server.url}/api/v1/datasets`;
  /** Unlike `fetch`, this lets a test set the Host header. */
  const ask = async (path: string, headers = {}, body?: string | Uint8Array) => {
    const asking = request(api + path, { method: body === undefined ? 'GET' : 'POST', headers, agent: false });
    const [response]: IncomingMessage[] = await once(asking.end(body), 'response');
    const content = await text(response);
    const isJson = response.headers['content-type']?.startsWith('application/json');
    return { status: response.statusCode, headers: response.headers, body: isJson ? JSON.parse(content) : content };
  };
  return { ...study, address: new URL(server.url), api, ask };
}

test('an upload is imported and analysed, then listed, drawn and downloaded', async () => {
  const study = await servedStudy();
  const file = gzipSync(`${commuteCsv(['b', 'Ä/1 %', 'a'])}a,never,1,1,1\n`);
  expect(await study.ask('/my%20study/imports?filename=week.csv.gz', UPLOAD, file)).toMatchObject({
    status: 200,
    body: { pointsAdded: 270, repeats: 0, rejects: 1, participants: 3, firstParticipant: 'a' },
  });
  expect((await study.ask('')).body.datasets).toMatchObject([{ name: 'my study', points: 270, analysed: true }]);

  const page = async (query: string) => {
    const { participants, total } = (await study.ask(`/my%20study/participants?${query}`)).body;
    return [participants.map(({ id }: { id: string }) => id), total];
  };
  expect(await page('limit=2')).toEqual([['a', 'b'], 3]);
  expect(await page('after=b')).toEqual([['Ä/1 %'], 3]);
  expect(await page('search=B')).toEqual([['b'], 1]);
  expect(await page('search=%25')).toEqual([['Ä/1 %'], 1]);

  const participant = `participant=${encodeURIComponent('Ä/1 %')}`;
  expect((await study.ask(`/my%20study/track?${participant}`)).body).toMatchObject({ rows: 89, days: ['2016-07-11'] });
  expect(await study.ask(`/my%20study/exports/cleaned?${participant}&from=2016-07-11`)).toMatchObject({
    headers: { 'content-disposition': 'attachment; filename="my_study-_1_-cleaned.csv"', 'cache-control': 'no-store' },
    body: await study.csv('cleaned', { dataset: 'my study', participants: ['Ä/1 %'] }),
  });
  expect((await study.ask('/my%20study/exports/rejects')).body).toContain('\nweek.csv.gz,272,');
  expect(readdirSync(study.home, { recursive: true })).toEqual([]);
});

test('an upload is analysed with the parameters of the last run', async () => {
  const study = await servedStudy();
  await study.import(commuteCsv(['a']));
  await study.analyse({ maxSpeed: 5 });
  await study.ask('/default/imports', UPLOAD, commuteCsv(['b']));
  expect((await study.ask('/default/track?participant=b')).body.counts.transit).toBe(0);
});

test('errors have a fitting status, a code and a message', async () => {
  const study = await servedStudy();
  await study.import(commuteCsv(['a']));
  const cases: [Parameters<typeof study.ask>, number, RegExp][] = [
    [['/other/participants'], 404, /no dataset "other"/],
    [['/default/nothing'], 404, /nothing at this address/],
    [['/default/exports/points?participant=z'], 404, /no participant "z"/],
    [['/default/participants?limit=0'], 400, /limit/],
    [['/default/participants?search=%00'], 400, /NUL/],
    [['/%E0/participants'], 400, /not a valid/],
    [['/default/track'], 400, /participant/],
    [['/default/track?participant=a&day=2016-02-30'], 400, /day/],
    [['/default/exports/secrets'], 400, /table/],
    [['/default/exports/points?from=soon'], 400, /is not a day/],
    [['/default/track?participant=a'], 409, /not been analysed/],
    [['/default/exports/cleaned'], 409, /not been analysed/],
    [['/a%2Fb/imports', UPLOAD, commuteCsv(['b'])], 400, /cannot name a dataset/],
    [['/default/imports', { 'content-type': 'text/plain' }, commuteCsv(['b'])], 415, /Unsupported/],
    [['/default/imports?filename=none.csv', UPLOAD, ''], 422, /none\.csv.*empty/],
  ];
  for (const [asked, status, message] of cases) {
    const error = { code: expect.any(String), message: expect.stringMatching(message) };
    expect.soft(await study.ask(...asked), asked[0]).toMatchObject({ status, body: { error } });
  }
});

test('other websites are refused, by Host and by Origin', async () => {
  const study = await servedStudy();
  const { port, origin } = study.address;
  for (const headers of [{ origin }, { host: `localhost:${port}` }, { host: `[::1]:${port}` }]) {
    expect((await study.ask('', headers)).status).toBe(200);
  }
  const foreign = [
    { host: `site.example:${port}`, origin: `http://site.example:${port}` },
    { host: 'localhost.example' },
    { host: '127.0.0.1.example' },
    { origin: 'https://site.example' },
    { origin: 'http://127.0.0.1:1' },
    { origin: 'null' },
  ];
  for (const headers of foreign) {
    expect((await study.ask('', headers)).status).toBe(403);
    expect((await study.ask('/default/imports', { ...UPLOAD, ...headers }, commuteCsv(['a'], 2))).status).toBe(403);
  }
  expect(await study.count('datasets')).toBe(0);
  const page = await fetch(origin);
  expect(page.headers.get('content-security-policy')).toContain("default-src 'self'");
  expect(await page.text()).toMatch(/<!doctype html>/i);
});

test('an upload that is broken off stores nothing', async () => {
  const study = await servedStudy();
  const hold = await holdUp(study.url, 'chunks');
  const uploading = request(`${study.api}/default/imports`, { method: 'POST', headers: UPLOAD }).on('error', () => {});
  uploading.end(commuteCsv(['a']));
  const pid = await hold.reached();
  uploading.destroy();
  await study.ask('');
  await hold.release();
  await eventually(async () => expect(await study.sql('select from pg_locks where pid = $1', [pid])).toEqual([]));
  expect(await study.count('datasets')).toBe(0);
});

test('a download that fails is broken off, and never passes for complete', async () => {
  const study = await servedStudy();
  await study.import(commuteCsv(['a']));
  await study.sql(`update modetrail_store.chunks set data = '\\x00'`);
  await expect(study.ask('/default/exports/points')).rejects.toThrow(/aborted|hang up/);
  expect((await study.ask('')).status).toBe(200);
});

test('a port that is in use gives a clear error', async () => {
  const { context, address } = await servedStudy();
  await expect(startWebServer(context.services, '127.0.0.1', Number(address.port))).rejects.toThrow(/port is in use/);
});
