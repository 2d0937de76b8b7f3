import type { z } from 'zod';
import type { Access, Route } from '../route.ts';
import { operation } from '../schemas/operations.ts';
import type { Components } from './components.ts';

const BEARER = { bearer: [] };

/** With no login, which is the default on loopback, a server asks for none of these. */
const SECURITY: Readonly<Record<Access, readonly object[]>> = {
  open: [],
  read: [BEARER],
  manage: [BEARER],
  send: [BEARER, { basic: [] }, { queryToken: [] }],
};

const WHO_MAY_CALL: Readonly<Record<Access, string>> = {
  open: 'Needs no token.',
  read: 'Needs the role `read` or `manage`.',
  manage: 'Needs the role `manage`.',
  send: 'Needs the role `send` or `manage`.',
};

function parametersOf(schema: z.ZodObject | undefined, place: 'path' | 'query', components: Components): object[] {
  if (schema === undefined) return [];
  const { properties = {}, required = [] } = components.convert(schema, 'input');
  return Object.entries(properties).map(([name, property]) => {
    const { description, ...rest } = typeof property === 'object' ? property : { description: undefined };
    return { name, in: place, description, required: required.includes(name), schema: rest };
  });
}

function requestBodyOf({ body, isUpload, access }: Route, components: Components): object | undefined {
  if (isUpload) {
    return { description: 'The bytes of the file.', required: true, content: { 'application/octet-stream': {} } };
  }
  if (body === undefined) return undefined;
  const media = { schema: components.convert(body, 'input') };
  const form = access === 'send' ? { 'application/x-www-form-urlencoded': media } : {};
  return { required: !body.safeParse({}).success, content: { 'application/json': media, ...form } };
}

function responsesOf({ response, status, isLong }: Route, components: Components): object {
  const json = (schema: z.ZodType): object => ({
    'application/json': { schema: components.convert(schema, 'output') },
  });
  const content =
    'contentTypes' in response ? Object.fromEntries(response.contentTypes.map((type) => [type, {}])) : json(response);
  const begun = { description: 'Begun, as `Prefer: respond-async` asked.', content: json(operation) };
  const error = { $ref: '#/components/responses/Error' };
  return {
    [status ?? 200]: { description: 'Done.', content },
    ...(isLong && { 202: begun }),
    ...('mayBeEmpty' in response && { 204: { description: 'There is none.' } }),
    '4XX': error,
    '5XX': error,
  };
}

/** A route as an Operation Object of OpenAPI. */
export function describeRoute(route: Route, tag: string, components: Components): object {
  return {
    operationId: route.id,
    tags: [tag],
    summary: route.summary,
    description: WHO_MAY_CALL[route.access],
    'x-role': route.access,
    security: SECURITY[route.access],
    parameters: [
      ...parametersOf(route.params, 'path', components),
      ...parametersOf(route.query, 'query', components),
      ...(route.query?.shape.share ? [{ $ref: '#/components/parameters/ShareKey' }] : []),
      ...(route.isLong ? [{ $ref: '#/components/parameters/Prefer' }] : []),
    ],
    requestBody: requestBodyOf(route, components),
    responses: responsesOf(route, components),
  };
}
