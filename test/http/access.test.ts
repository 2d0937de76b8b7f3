import { expect, test, vi } from 'vitest';
import { needsTokens } from '../../server/http/access/sites.ts';
import { revokeTokens } from '../../server/jobs/tokens.ts';
import { modetrail, outputOf } from '../support/cli.ts';
import { commuteCsv, parseCsv } from '../support/csv.ts';
import { eventually } from '../support/database.ts';
import { bearer, servedStudy } from '../support/server.ts';

test('a login is a cookie of its own, which ends with the logout or the token', async () => {
  const study = await servedStudy({ requireToken: true });
  await study.import(commuteCsv(['a']));
  const caller = { role: 'read', dataset: 'default' } as const;
  const token = await study.tokenFor(caller);
  expect((await study.ask('/session')).body).toEqual({ isLoginRequired: true, caller: null });
  expect(await study.ask('/session', bearer('wrong'))).toMatchObject({ status: 200, body: { caller: null } });
  expect((await study.send('POST', '/session', { token: 'wrong' })).status).toBe(401);

  const logIn = async () => {
    const { headers, body } = await study.send('POST', '/session', { token });
    expect(body).toEqual({ isLoginRequired: true, caller });
    const [cookie] = headers['set-cookie'] as string[];
    expect(cookie).toMatch(/; HttpOnly; SameSite=Strict$/);
    expect(cookie).not.toContain(token);
    return { cookie: cookie.split(';')[0] };
  };
  const [first, second] = [await logIn(), await logIn()];
  expect((await study.ask('/session', first)).body.caller).toEqual(caller);
  expect((await study.ask('/datasets/default/participants', first)).status).toBe(200);
  expect((await study.ask('/datasets', bearer(first.cookie.split('=')[1]))).status).toBe(401);
  await study.ask('/session', first, undefined, 'DELETE');
  expect((await study.ask('/datasets', first)).status).toBe(401);
  expect((await study.ask('/datasets', second)).status).toBe(200);

  // The server is not told of this, as if another process had done it.
  await revokeTokens(study.context, [1]);
  await eventually(async () => expect((await study.ask('/datasets', second)).status).toBe(401));
  expect((await study.ask('/datasets', bearer(token))).status).toBe(401);
});

test('only loopback goes without tokens', () => {
  for (const host of ['127.0.0.1', '127.8.9.10', 'localhost', '::1']) {
    expect(needsTokens(host, {})).toBe(false);
    expect(needsTokens(host, { requireToken: true })).toBe(true);
    expect(needsTokens(host, { trustProxy: '127.0.0.1' })).toBe(true);
  }
  for (const host of ['', '0.0.0.0', '::', '192.0.2.1', 'study.example', '127.0.0.1.example', '127.0.0.999']) {
    expect(needsTokens(host, { requireToken: false }), host).toBe(true);
  }
});

test('on loopback no token is needed, unless a proxy forwards; one that is given decides', async () => {
  const study = await servedStudy();
  const reader = await study.tokenFor({ role: 'read', dataset: 'a' });
  const basic = (pair: string) => ({ authorization: `Basic ${btoa(pair)}` });
  const status = async (headers: object) => (await study.ask('/tokens', headers)).status;
  expect((await study.ask('/session')).body).toEqual({ isLoginRequired: false, caller: { role: 'manage' } });
  expect(await status({ cookie: 'modetrail_session=of_another_server' })).toBe(200);
  expect(await status(basic('phone:'))).toBe(200);
  expect(await status(basic('phone:wrong'))).toBe(401);
  expect(await status(basic(`phone:${reader}`))).toBe(403);
  expect(await status(bearer(reader))).toBe(403);
  expect(await status({ authorization: 'Digest something' })).toBe(401);
  for (const header of ['forwarded', 'via', 'x-forwarded-for', 'x-forwarded-host', 'x-forwarded-proto', 'x-real-ip']) {
    expect(await status({ [header]: '127.0.0.1' }), header).toBe(401);
  }
  const forwarded = { host: 'study.example', 'x-forwarded-for': '192.0.2.1' };
  expect((await study.ask('/session', forwarded)).body).toEqual({ isLoginRequired: true, caller: null });
  expect((await study.ask('/datasets', { ...forwarded, ...bearer(reader) })).status).toBe(200);
});

test('tokens are made and revoked over HTTP, and a reader learns nothing of other datasets', async () => {
  const study = await servedStudy();
  await study.import(commuteCsv(['a'], 3), { dataset: 'mine' });
  await study.import(commuteCsv(['a'], 3), { dataset: 'secret' });
  const make = async (request: object) => (await study.send('POST', '/tokens', request)).body.tokens;
  const [mine] = await make({ role: 'read', dataset: 'mine', name: 'a colleague' });
  const [early] = await make({ role: 'read', dataset: 'later' });
  const phones = await make({ role: 'send', dataset: 'mine', participants: ['b', 'a'] });
  expect(phones).toMatchObject([{ participant: 'b' }, { participant: 'a' }]);
  expect((await study.ask('/session', bearer(phones[1].token))).body.caller.participant).toBe('a');
  expect((await study.send('POST', '/session', { token: phones[0].token })).status).toBe(403);
  expect((await study.send('POST', '/tokens', { role: 'read', dataset: 'a/b' })).status).toBe(400);

  const { token, ...record } = mine;
  expect((await study.ask('/tokens?limit=1')).body.tokens).toEqual([record]);
  expect((await study.ask(`/tokens?dataset=mine&offset=1`)).body.tokens).toHaveLength(2);
  expect(
    JSON.stringify(await study.sql("select encode(hash, 'escape'), t::text from modetrail_store.tokens t")),
  ).not.toContain(token.slice(3));

  expect((await study.ask('/datasets', bearer(token))).body.datasets).toMatchObject([{ name: 'mine' }]);
  expect((await study.ask('/datasets/later/participants', bearer(early.token))).body.error.message).toBe(
    'There is no dataset "later".',
  );
  expect((await study.ask('/datasets/later/participants')).body.error.message).toContain('secret');
  expect((await study.ask('/datasets/mine/motion/latest-activity?participant=a&model=x', bearer(token))).status).toBe(
    403,
  );

  await study.ask(`/tokens/${early.id}`, {}, undefined, 'DELETE');
  expect((await study.ask('/datasets', bearer(early.token))).status).toBe(401);
  await study.ask('/datasets/mine', {}, undefined, 'DELETE');
  expect((await study.ask('/datasets', bearer(token))).status).toBe(401);
  expect(await study.count('tokens')).toBe(0);
});

test('unknown tokens are slowed, spare the database, and lock nobody else out', async () => {
  const study = await servedStudy({ trustProxy: '127.0.0.1' });
  const good = await study.tokenFor({ role: 'manage' });
  const from = (address: string, token: string) =>
    study.ask('/tokens', { ...bearer(token), 'x-forwarded-for': address });
  const connect = vi.spyOn((await study.context.services.database()).pool, 'connect');
  const startMs = performance.now();
  const answers = await Promise.all(Array.from({ length: 150 }, (_, index) => from('192.0.2.1', `wrong${index}`)));
  // One look in 50 ms, and one more query to load the tokens.
  expect(connect.mock.calls.length).toBeLessThanOrEqual((performance.now() - startMs) / 45 + 2);
  expect(new Set(answers.map(({ status }) => status))).toEqual(new Set([401, 429]));
  expect(answers.find(({ status }) => status === 429)).toMatchObject({
    headers: { 'retry-after': '1' },
    body: { error: { code: 'too-many' } },
  });
  expect((await from('192.0.2.1', good)).status).toBe(200);
  expect((await from('192.0.2.2', 'wrong')).status).toBe(401);
  const login = await study.send('POST', '/session', { token: good }, { 'x-forwarded-proto': 'https' });
  expect(login.headers['set-cookie']?.[0]).toMatch(/; Secure$/);
});

test('the command line makes tokens for many participants, lists and revokes them', async () => {
  const study = await servedStudy({ requireToken: true });
  const place = { home: study.home, url: study.url };
  const create = ['tokens', 'create', '--role', 'send', '--dataset', 'spring'];
  const rows = parseCsv(
    await outputOf([...create, '--participants-from', '-'], { ...place, input: 'a\r\nb, c\n\na\n' }),
  );
  expect(rows.map(({ participant }) => participant)).toEqual(['a', 'b, c']);
  const callerOf = async ({ token }: Record<string, string>) =>
    (await study.ask('/session', bearer(token))).body.caller;
  expect(await callerOf(rows[1])).toEqual({ role: 'send', dataset: 'spring', participant: 'b, c' });

  await outputOf(['tokens', 'revoke', rows[1].id], place);
  await eventually(async () => expect(await callerOf(rows[1])).toBeNull());
  await expect(revokeTokens(study.context, [Number(rows[0].id), 99])).rejects.toThrow(/no token 99/);
  expect(await outputOf(['tokens', 'list'], place)).toMatch(/^id .*\n *1 +send +spring +a .*\n$/);
  expect(await modetrail(create, place)).toMatchObject({ status: 2, stderr: expect.stringContaining('--participant') });
});

test('a phone may give its token in any of four places, and a page cannot send for it with an image', async () => {
  const study = await servedStudy({ requireToken: true });
  const token = await study.tokenFor({ role: 'send', dataset: 'spring', participant: 'a' });
  const manager = await study.tokenFor({ role: 'manage' });
  const point = '/api/v1/datasets/spring/live/osmand?id=a&lat=1.3&lon=103.8&timestamp=1700000000';
  const status = async (path: string, headers = {}) => {
    const response = await fetch(study.address.origin + path, { headers });
    await response.text();
    return response.status;
  };
  const cookie = (await study.send('POST', '/session', { token: manager })).headers['set-cookie']?.[0].split(';')[0];
  expect(await status(point, { cookie })).toBe(401);
  expect(await status(`${point}&token=${token}`, { 'sec-fetch-site': 'cross-site' })).toBe(403);
  expect(await status(`/token/wrong${point}`)).toBe(401);
  expect(await status(`/token/${manager}/api/v1/datasets`)).toBe(401);
  expect(await study.count('live_senders')).toBe(0);

  expect(await status(point, bearer(token))).toBe(200);
  expect(await status(point, { authorization: `Basic ${btoa(`a:${token}`)}` })).toBe(200);
  expect(await status(`${point}&token=${token}`)).toBe(200);
  expect(await status(`/token/${token}${point}`)).toBe(200);
});
