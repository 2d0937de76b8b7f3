import { readFileSync } from 'node:fs';
import { packagePath } from '../../core/paths.ts';
import type { Route } from '../route.ts';
import { apiError } from '../schemas/common.ts';
import { Components } from './components.ts';
import { describeRoute } from './describe-route.ts';

/** The routes of one topic. */
export interface Tag {
  readonly name: string;
  readonly description: string;
  readonly routes: readonly Route[];
}

const DESCRIPTION = `Import GPS logs and motion data, analyse them, and export the results. docs/api.md is the guide.

A server on loopback asks for no token unless it is told to. Otherwise \`x-role\` gives the least role of each route. \
The roles \`read\` and \`send\` hold for one dataset.`;

const SECURITY_SCHEMES = {
  bearer: { type: 'http', scheme: 'bearer', description: 'A token, as `modetrail tokens` makes them.' },
  basic: { type: 'http', scheme: 'basic', description: 'For phone apps: the token as the password.' },
  queryToken: { type: 'apiKey', in: 'query', name: 'token', description: 'For phone apps that can set no header.' },
};

const PREFER = {
  name: 'Prefer',
  in: 'header',
  description: 'Asks for an operation at once, which can be watched and cancelled, in place of the result.',
  schema: { type: 'string', enum: ['respond-async'] },
};

const SHARE_KEY = {
  name: 'Modetrail-Share-Key',
  in: 'header',
  description: 'With `share`, the secret that pseudonyms are made from.',
  schema: { type: 'string' },
};

/** The OpenAPI 3.1 document, from the schemas that the routes check their requests and answers with. */
export function openApiDocument(tags: readonly Tag[]): Record<string, unknown> {
  const { version, license } = JSON.parse(readFileSync(packagePath('package.json'), 'utf8'));
  const components = new Components();
  const paths: Record<string, object> = {};
  for (const { name, routes } of tags) {
    for (const route of routes) {
      paths[route.path] = {
        ...paths[route.path],
        [route.method.toLowerCase()]: describeRoute(route, name, components),
      };
    }
  }
  const error = {
    description: 'Refused, or failed.',
    content: { 'application/json': { schema: components.convert(apiError, 'output') } },
  };
  return {
    openapi: '3.1.0',
    info: { title: 'modetrail', version, description: DESCRIPTION, license: { name: license, identifier: license } },
    servers: [{ url: '/api/v1' }],
    tags: tags.map(({ name, description }) => ({ name, description })),
    paths,
    components: {
      schemas: components.schemas,
      parameters: { Prefer: PREFER, ShareKey: SHARE_KEY },
      responses: { Error: error },
      securitySchemes: SECURITY_SCHEMES,
    },
  };
}
