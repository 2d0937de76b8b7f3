import { expect, test } from 'vitest';
import { ROUTES } from '../../server/http/routes/index.ts';
import { commuteCsv } from '../support/csv.ts';
import { bearer, servedStudy } from '../support/server.ts';

const OPEN = ['getHealth', 'getOpenApiDocument', 'getReadiness', 'getSession', 'listParameters', 'logIn', 'logOut'];
/** Any reader may call these, so what they answer must not depend on other datasets. */
const FOR_ANY_READER = ['getBasemap', 'getBasemapTile', 'listDatasets'];

type Paths = Record<string, Record<string, { operationId: string; 'x-role': string }>>;

test('every route of the OpenAPI document refuses all but the right tokens', async () => {
  const study = await servedStudy({ requireToken: true });
  await study.import(commuteCsv(['a'], 3), { dataset: 'spring' });
  const routes = Object.entries((await study.ask('/openapi.json')).body.paths as Paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, { operationId, 'x-role': role }]) => ({
      id: operationId,
      method: method.toUpperCase(),
      path,
      role,
    })),
  );
  const ids = (some: readonly { id: string }[]) => some.map(({ id }) => id).sort();
  expect(ids(routes)).toEqual(ids(ROUTES));
  expect(ids(routes.filter(({ role }) => role === 'open'))).toEqual(OPEN);
  expect(ids(routes.filter(({ role, path }) => /read|send/.test(role) && !path.includes('{dataset}')))).toEqual(
    FOR_ANY_READER,
  );

  const tokensFor = async (dataset: string) => ({
    read: await study.tokenFor({ role: 'read', dataset }),
    send: await study.tokenFor({ role: 'send', dataset, participant: 'a' }),
  });
  const revoked = await study.tokenFor({ role: 'manage' });
  const manager = await study.tokenFor({ role: 'manage' });
  const [own, foreign, unborn] = [await tokensFor('spring'), await tokensFor('autumn'), await tokensFor('none')];
  expect((await study.ask('/tokens/1', bearer(revoked), undefined, 'DELETE')).status).toBe(200);

  for (const { id, method, path, role } of routes) {
    // A body that no route takes keeps those that are let in from doing any work.
    const call = (token?: string, dataset = 'spring', query = '') =>
      study.ask(
        path.replace('{dataset}', dataset).replace(/\{\w+\}/g, '0') + query,
        { ...(token && bearer(token)), ...(method !== 'GET' && { 'content-type': 'application/json' }) },
        method === 'GET' ? undefined : '{',
        method,
      );
    const expectStatus = async (status: number, why: string, ...given: Parameters<typeof call>) =>
      expect.soft((await call(...given)).status, `${id} with ${why}`).toBe(status);
    const expectLetIn = async (why: string, ...given: Parameters<typeof call>) =>
      expect.soft([401, 403, 429, 500], `${id} with ${why}`).not.toContain((await call(...given)).status);

    if (role === 'open') {
      await expectLetIn('no token');
      continue;
    }
    await expectStatus(401, 'no token');
    // After some dozens of failures from one address, the refusal is 429.
    expect.soft([401, 429], `${id} with a revoked token`).toContain((await call(revoked)).status);
    await expectLetIn("a manager's token", manager, 'none');
    for (const held of ['read', 'send'] as const) {
      if (held === role) await expectLetIn('the right token', unborn[held], 'none');
      else await expectStatus(403, `the role ${held}`, own[held]);
      if (!path.includes('{dataset}')) continue;
      await expectStatus(403, "another dataset's token", foreign[held]);
      expect
        .soft((await call(foreign[held], 'none')).body, `${id} hides whether a dataset exists`)
        .toEqual((await call(foreign[held])).body);
    }
    if (role === 'send') await expectLetIn('a token in the query', undefined, 'none', `?token=${unborn.send}`);
    else await expectStatus(401, 'a token in the query', undefined, 'none', `?token=${manager}`);
  }
  expect(await study.rows('points', { dataset: 'spring' })).toHaveLength(3);
  expect(await study.count("live_senders where dataset = 'spring'")).toBe(0);
});

test('no route for readers or phones takes a dataset from anywhere but its path', () => {
  for (const { id, query, body } of ROUTES.filter(({ access }) => access !== 'manage')) {
    for (const schema of [query, body])
      expect(Object.keys((schema as typeof query)?.shape ?? {}), id).not.toContain('dataset');
  }
});
