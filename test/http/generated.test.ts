import { Ajv2020 } from 'ajv/dist/2020.js';
import addFormats from 'ajv-formats';
import { expect, test } from 'vitest';
import { Random } from '../../server/core/random.ts';
import { shuffled } from '../support/property.ts';
import { generateRequest, type Manner } from './generated/requests.ts';
import { type AnalysedStudy, analysedStudy } from './generated/study.ts';
import { type Json, Values } from './generated/values.ts';

/** For a longer run: how many seeds to try, and how many requests of each manner a route gets under each. */
const SEEDS = Number(process.env.GENERATED_SEEDS ?? 1);
const REPEATS = Number(process.env.GENERATED_REPEATS ?? 1);

/** These take from the study what the others need, and so come after them. */
const DESTRUCTIVE = /^(delete|erase|discard|restore)/;
/** It would take longer than all the rest, so it is only begun and cancelled. */
const SLOW = 'importDemo';

function routesOf(document: Json) {
  const routes = Object.entries<Json>(document.paths).flatMap(([path, methods]) =>
    Object.entries<Json>(methods).map(([method, operation]) => ({ path, method, operation })),
  );
  return routes.map((route) => ({ ...route, id: route.operation.operationId as string }));
}
type Route = ReturnType<typeof routesOf>[number];
type Answer = Awaited<ReturnType<AnalysedStudy['ask']>>;

/** Gives a function that says how a route's answer departs from the document, if it does. */
function checkerOf(document: Json) {
  const ajv = new Ajv2020({ strict: false, validateSchema: false });
  addFormats.default(ajv);
  const compiled = new Map<Json, ReturnType<typeof ajv.compile>>();
  return ({ operation }: Route, { status = 0, headers, body }: Answer) => {
    if (status === 500) return `status 500: ${JSON.stringify(body)}`;
    const response = status >= 400 ? document.components.responses.Error : operation.responses[status];
    if (response === undefined) return `status ${status} is not documented`;
    if (response.content === undefined) return undefined;
    const typeOf = (header = '') => header.split(';')[0];
    const type = Object.keys(response.content).find((one) => typeOf(one) === typeOf(headers['content-type']));
    if (type === undefined) return `${headers['content-type']} is not documented for status ${status}`;
    const { schema } = response.content[type];
    if (schema === undefined) return undefined;
    const validate = compiled.get(schema) ?? ajv.compile({ ...schema, components: document.components });
    compiled.set(schema, validate);
    return validate(body) ? undefined : ajv.errorsText(validate.errors);
  };
}

/** What the route would have answered, once the operation that it began has ended. Nothing if that was cancelled. */
async function outcomeOf(study: AnalysedStudy, url: string, { id, kind }: Json): Promise<Answer | undefined> {
  const path = `${/^\/datasets\/[^/]*/.exec(url)?.[0]}/operations/${id}`;
  if (kind !== SLOW) await study.ask(`${path}?waitMs=30000`);
  const { body, headers } = await study.send('DELETE', path);
  if (path.startsWith('/datasets/default/')) study.names.operation = [id];
  if (body.status === 'done') return { status: 200, headers, body: body.result };
  return body.error && { status: body.error.code === 'failed' ? 500 : 400, headers, body: { error: body.error } };
}

test.each(Array.from({ length: SEEDS }, (_, index) => index + 1))(
  'requests generated from the document get the answers that it promises, and no 500 (seed %i)',
  async (seed) => {
    const study = await analysedStudy();
    const { body: document } = await study.ask('/openapi.json');
    const values = new Values(new Random(seed), document.components.schemas, study.names);
    const departureOf = checkerOf(document);
    const routes = routesOf(document);
    const reached = new Set<string>();
    const faults: string[] = [];

    async function tryRoute(route: Route, manner: Manner) {
      const { url, headers, body } = await generateRequest(route, manner, study, values);
      if (route.operation.responses[202] && (route.id === SLOW || values.random.chance(0.3)))
        headers.prefer = 'respond-async';
      const note = (fault?: string) =>
        fault && faults.push(`${fault} from ${route.method} ${url.slice(0, 300)} ${String(body).slice(0, 300)}`);
      try {
        const first = await study.ask(url, headers, body, route.method.toUpperCase());
        note(departureOf(route, first));
        const last = first.status === 202 ? await outcomeOf(study, url, first.body) : first;
        if (last && last !== first) note(departureOf(route, last));
        if (Number(last?.status) < 300) reached.add(route.id);
      } catch (error) {
        note(String(error));
      }
    }

    const varied = (some: Route[]) =>
      some.flatMap((route) =>
        Array.from({ length: 2 * REPEATS }, (_, at) => [route, at % 2 ? 'spoilt' : 'daring'] as const),
      );
    const gentle = routes.filter(({ id }) => !DESTRUCTIVE.test(id));
    const destructive = routes.filter(({ id }) => DESTRUCTIVE.test(id)).reverse();
    for (const route of gentle) await tryRoute(route, 'plain');
    for (const [route, manner] of shuffled(varied(gentle), seed)) await tryRoute(route, manner);
    for (const route of destructive) {
      await tryRoute(route, 'plain');
      for (const [, manner] of varied([route])) await tryRoute(route, manner);
    }

    const missed = routes.map(({ id }) => id).filter((id) => !reached.has(id));

    expect(faults).toEqual([]);
    expect(missed.length, `no success from ${missed.join(', ')}`).toBeLessThan(0.1 * routes.length);
  },
  120_000 * REPEATS,
);
