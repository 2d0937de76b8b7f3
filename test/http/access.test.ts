import { expect, test } from 'vitest';
import { revokeTokens } from '../../server/jobs/tokens.ts';
import { commuteCsv } from '../support/csv.ts';
import { eventually } from '../support/database.ts';
import { servedStudy } from '../support/server.ts';

const bearer = (token: string) => ({ authorization: `Bearer ${token}` });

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
