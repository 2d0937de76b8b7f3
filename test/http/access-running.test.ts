/** Limits, logs, a lost database and shutdown. */
import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { request } from 'node:http';
import { request as requestOverTls } from 'node:https';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { expect, onTestFinished, test } from 'vitest';
import { Log } from '../../server/core/log.ts';
import { RateLimit } from '../../server/http/access/rate-limit.ts';
import { startWebServer } from '../../server/http/server.ts';
import { Services } from '../../server/jobs/context.ts';
import { start } from '../support/cli.ts';
import { commuteCsv } from '../support/csv.ts';
import { eventually, holdUp } from '../support/database.ts';
import { bearer, servedStudy } from '../support/server.ts';
import { newStudy } from '../support/study.ts';

const UPLOAD = { 'content-type': 'application/octet-stream' };
const refusal = (status: number, code: string) => ({ status, body: { error: { code, message: expect.any(String) } } });

/** Sends these bytes and no more, and gives the answer once the server has hung up. */
async function answerTo({ port }: URL, bytes: string) {
  const socket = connect(Number(port), '127.0.0.1');
  socket.write(bytes);
  const [head, body] = (await text(socket)).split('\r\n\r\n');
  return { status: Number(head.split(' ')[1]), body: JSON.parse(body) };
}

const post = (path: string, ...headers: string[]) =>
  [`POST /api/v1${path} HTTP/1.1`, 'host: localhost', ...headers, '', ''].join('\r\n');

const upload = (...framing: string[]) =>
  post('/datasets/a/imports', 'content-type: application/octet-stream', ...framing);
const json = (length: number) => post('/tokens', 'content-type: application/json', `content-length: ${length}`);

test('what is too large is refused before it has all come, and nothing of it stored', async () => {
  const study = await servedStudy({ maxUploadBytes: 1000 });
  const file = commuteCsv(['a']);
  const cases = [
    [json(2 ** 20 + 1), 413, 'too-large'],
    [upload('content-length: 1001', 'connection: close'), 413, 'too-large'],
    [`${upload('transfer-encoding: chunked')}${file.length.toString(16)}\r\n${file}\r\n`, 413, 'too-large'],
    [post('/tokens', `x-long: ${'x'.repeat(17_000)}`), 431, 'too-large'],
    ['hello\r\n\r\n', 400, 'usage'],
  ] as const;
  for (const [bytes, status, code] of cases)
    expect(await answerTo(study.address, bytes)).toEqual(refusal(status, code));
  expect(await study.count('datasets')).toBe(0);
});

test('a client that stalls is refused, but not one that waits for the server', async () => {
  const study = await servedStudy({ patienceMs: 2000 });
  const hold = await holdUp(study.url, 'chunks');
  const uploading = request(`${study.api}/datasets/a/imports`, { method: 'POST', headers: UPLOAD });
  uploading.write(commuteCsv(['a'], 3));
  const answered = once(uploading.end(), 'response');
  await hold.reached();
  const stalled = [json(10).slice(0, 40), `${json(10)}{`, `${upload('content-length: 900')}nid`];
  expect(await Promise.all(stalled.map((bytes) => answerTo(study.address, bytes)))).toEqual(
    stalled.map(() => refusal(408, 'too-slow')),
  );
  await hold.release();
  expect(JSON.parse(await text((await answered)[0])).pointsAdded).toBe(3);
});

test('a rate limit allows a burst, then its rate, to each key', () => {
  const limit = new RateLimit<string>(10, 50);
  const passed = (key: string, nowMs: number) => {
    let count = 0;
    for (; !limit.isSpent(key, nowMs); count++) limit.spend(key, '', nowMs);
    return count;
  };
  expect([passed('a', 0), passed('b', 0), passed('a', 1000), passed('a', 1e6)]).toEqual([50, 50, 10, 50]);
});

test('a token that asks too often must wait, and others need not', async () => {
  const study = await servedStudy({ requestsPerSecond: 1 });
  const [eager, other] = [await study.tokenFor({ role: 'manage' }), await study.tokenFor({ role: 'manage' })];
  const answers = await Promise.all(Array.from({ length: 60 }, () => study.ask('/basemap', bearer(eager))));
  expect(answers.filter(({ status }) => status === 200).length).toBeGreaterThanOrEqual(30);
  expect(answers.find(({ status }) => status !== 200)).toMatchObject({
    ...refusal(429, 'too-many'),
    headers: { 'retry-after': '1' },
  });
  expect((await study.ask('/basemap', bearer(other))).status).toBe(200);
});

test('the log holds routes and statuses, and nothing that callers sent', async () => {
  const lines: string[] = [];
  const study = await servedStudy({ log: new Log('info', (line) => lines.push(line)) });
  const token = await study.tokenFor({ role: 'manage' });
  const file = 'participant,time,lat,lon\nPupil77,2024-05-01T08:00:00Z,1.3572468,103.8642135\n';
  await study.sql(`alter table modetrail_store.participants add constraint refuses check (name::int > 0)`);
  expect(
    (await study.ask('/datasets/School77/imports?filename=Pupil77.csv', { ...UPLOAD, ...bearer(token) }, file)).status,
  ).toBe(500);
  await study.sql('alter table modetrail_store.participants drop constraint refuses');
  await study.import(file, { dataset: 'School77' });
  await study.ask('/datasets/School77/track?participant=Pupil77x&lat=1.3572468');
  await study.ask(`/datasets/School77/track?token=${token}`);
  await study.send('POST', '/session', { token: `${token}x` });
  await text((await fetch(`${study.address.origin}/token/${token}/Pupil77`)).body as never);
  await study.sql(`update modetrail_store.chunks set data = '\\x00'`);
  await study.ask('/datasets/School77/exports/points').catch(() => {});
  await study.server.close();

  expect(lines.join('')).not.toMatch(/Pupil77|School77|3572468|8642135|mt_|\?/);
  const entries = lines.map((line) => JSON.parse(line));
  expect(entries).toContainEqual({
    time: expect.any(String),
    level: 'error',
    message: 'request',
    method: 'POST',
    route: '/api/v1/datasets/{dataset}/imports',
    status: 500,
    durationMs: expect.any(Number),
    tokenId: 1,
    error: { type: expect.any(String), code: '22P02', stack: expect.arrayContaining([expect.any(String)]) },
  });
  expect(entries.filter(({ level }) => level === 'warn').map(({ status }) => status)).toEqual([401, 401]);
  expect(entries).toContainEqual(expect.objectContaining({ level: 'error', message: 'request broken off' }));
});

test('by default a refusal that repeats is logged once, and a message cannot pass for a stack', () => {
  const lines: string[] = [];
  const log = new Log('warn', (line) => lines.push(line));
  for (let count = 0; count < 100; count++) {
    log.write('info', 'request', { status: 200 });
    log.write('warn', 'request', { status: 401, error: new Error('Bad row:\n    at Pupil77\n') });
  }
  expect(lines).toHaveLength(1);
  expect(lines[0]).toContain('access-running.test.ts');
  expect(lines[0]).not.toContain('Pupil77');
});

test('without its database the server answers 503, and then recovers', async () => {
  const study = await newStudy();
  const url = new URL(study.url);
  const target = { host: url.hostname, port: Number(url.port || 5432) };
  const sockets: Socket[] = [];
  let isUp = true;
  const relay = createServer((near) => {
    if (!isUp) return void near.destroy();
    const far = connect(target);
    for (const socket of [near, far]) sockets.push(socket.on('error', () => {}));
    near.pipe(far).pipe(near);
  }).listen(0, '127.0.0.1');
  await once(relay, 'listening');
  url.host = `127.0.0.1:${(relay.address() as AddressInfo).port}`;
  const services = new Services({ home: study.home, url: url.href });
  const server = await startWebServer(services, '127.0.0.1', 0, { log: new Log('silent') });
  onTestFinished(() =>
    server
      .close()
      .then(() => services.close())
      .then(() => void relay.close()),
  );
  const ask = async (path: string, headers = {}) => {
    const response = await fetch(`${server.url}/api/v1${path}`, { headers });
    return { status: response.status, body: await response.json() };
  };
  const healthy = { status: 200, body: { status: 'ok' } };
  expect(await ask('/health/ready')).toEqual(healthy);

  isUp = false;
  for (const socket of sockets) socket.destroy();
  expect(await ask('/health')).toEqual(healthy);
  expect(await ask('/health/ready')).toEqual(refusal(503, 'unavailable'));
  expect(await ask('/datasets')).toEqual(refusal(503, 'unavailable'));
  expect(await ask('/datasets', bearer('not known to be wrong'))).toEqual(refusal(503, 'unavailable'));
  isUp = true;
  expect(await ask('/health/ready')).toEqual(healthy);
  expect((await ask('/datasets')).status).toBe(200);
});

test('a server that stops takes no more requests, and answers those under way', async () => {
  const study = await servedStudy({ graceMs: 60_000 });
  const hold = await holdUp(study.url, 'tokens');
  const answer = study.send('POST', '/tokens', { role: 'manage' });
  await hold.reached();
  const closing = study.server.close();
  await eventually(() => expect(study.ask('/health')).rejects.toThrow(/ECONNREFUSED/));
  await hold.release();
  expect((await answer).status).toBe(201);
  await closing;
});

test('a request that outlasts the grace is broken off, and stores nothing', async () => {
  const study = await servedStudy({ graceMs: 0 });
  const hold = await holdUp(study.url, 'chunks');
  const outcome = study.ask('/datasets/a/imports', UPLOAD, commuteCsv(['a'], 3)).catch((error) => error.code);
  const pid = await hold.reached();
  await study.server.close();
  expect(await outcome).toBe('ECONNRESET');
  await hold.release();
  await eventually(async () => expect(await study.sql('select from pg_locks where pid = $1', [pid])).toEqual([]));
  expect(await study.count('datasets')).toBe(0);
});

test('serve speaks TLS, says how to make the first token, and ends well on SIGTERM', async ({ skip }) => {
  const study = await newStudy();
  const [cert, key] = ['cert.pem', 'key.pem'].map((name) => join(study.home, name));
  const making =
    'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -subj /CN=test -addext subjectAltName=IP:127.0.0.1';
  skip(spawnSync('openssl', [...making.split(' '), '-out', cert, '-keyout', key]).status !== 0, 'needs openssl');
  const flags = ['--port', '0', '--basemap', 'none', '--require-token', '--tls-cert', cert, '--tls-key', key];
  const server = start(['serve', ...flags], study);
  onTestFinished(async () => void (await server.stop()));
  const [url] = await server.sees(/https:\S+/);
  const asking = requestOverTls(`${url}/api/v1/session`, { method: 'DELETE', ca: readFileSync(cert) });
  const [response] = await once(asking.end(), 'response');
  expect(response.resume().headers['set-cookie'][0]).toMatch(/; Secure$/);
  expect(await server.stop('SIGTERM')).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('modetrail tokens create'),
  });
});
