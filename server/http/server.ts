import { setMaxListeners } from 'node:events';
import type { AddressInfo } from 'node:net';
import staticFiles from '@fastify/static';
import fastify, { type FastifyError, type FastifyReply, type FastifyRequest } from 'fastify';
import { causeOf, UserError } from '../core/errors.ts';
import { packagePath } from '../core/paths.ts';
import type { Services } from '../jobs/context.ts';
import { Live } from '../jobs/live/live.ts';
import { withoutTokenPrefix } from './access/credentials.ts';
import { Gate } from './access/gate.ts';
import { Keyring } from './access/keyring.ts';
import { needsTokens } from './access/sites.ts';
import { type Basemap, NO_BASEMAP, providersOf } from './basemap/basemap.ts';
import { handleError, sendError } from './errors.ts';
import { guard } from './guard.ts';
import { rewriteAppPath } from './live/app-paths.ts';
import { mount } from './mount.ts';
import { Operations } from './operations.ts';
import { ROUTES } from './routes/index.ts';

export interface ServerOptions {
  readonly basemap?: Basemap;
  /** Asks for a token on loopback too. */
  readonly requireToken?: boolean;
}

export interface WebServer {
  readonly url: string;
  /** Breaks off the requests under way; their imports and runs leave nothing half-done. */
  close(): Promise<void>;
}

/** Serves the page and the API. Port 0 picks a free one. */
export async function startWebServer(
  services: Services,
  host: string,
  port: number,
  { basemap = NO_BASEMAP, requireToken = false }: ServerOptions = {},
): Promise<WebServer> {
  const shutdown = new AbortController();
  setMaxListeners(0, shutdown.signal);
  const app = fastify({
    forceCloseConnections: true,
    rewriteUrl: ({ url = '/' }): string => rewriteAppPath(withoutTokenPrefix(url)),
    routerOptions: { maxParamLength: 2000 },
    frameworkErrors: (error: FastifyError, request: FastifyRequest, reply: FastifyReply): void =>
      void handleError(error, request, reply),
  });
  const gate = new Gate(new Keyring(services), needsTokens(host, { requireToken }));
  app.decorateRequest('caller', undefined);
  app.addHook('onRequest', guard(gate, providersOf(basemap)));
  app.setErrorHandler(async (error, request, reply) => handleError(await services.explain(error), request, reply));
  app.setNotFoundHandler((_, reply) => sendError(reply, 404, 'not-found', 'There is nothing at this address.'));
  await app.register(staticFiles, { root: packagePath('dist', 'web') });
  const serving = {
    services,
    parts: { gate, operations: new Operations(services), basemap, live: new Live(services, console.error) },
    shutdown: shutdown.signal,
  };
  await app.register(
    async (api) => {
      for (const route of ROUTES) await mount(api, route, serving);
    },
    { prefix: '/api/v1' },
  );
  try {
    await app.listen({ host, port });
  } catch (error) {
    throw new UserError(
      'failed',
      `Cannot listen on ${host}, port ${port}: ${causeOf(error)}. Choose another with --port or --host.`,
    );
  }
  return {
    url: `http://${host.includes(':') ? `[${host}]` : host}:${(app.server.address() as AddressInfo).port}`,
    async close(): Promise<void> {
      shutdown.abort();
      await Promise.all([app.close(), serving.parts.operations.close(), basemap.close?.()]);
      await serving.parts.live.close();
    },
  };
}
