import { type AddressInfo, isIP } from 'node:net';
import staticFiles from '@fastify/static';
import fastify, { type FastifyError, type FastifyInstance, type FastifyReply, type FastifyRequest } from 'fastify';
import { causeOf, UserError } from '../core/errors.ts';
import { Log } from '../core/log.ts';
import { packagePath } from '../core/paths.ts';
import type { Services } from '../jobs/context.ts';
import { Live } from '../jobs/live/live.ts';
import { withoutTokenPrefix } from './access/credentials.ts';
import { Gate } from './access/gate.ts';
import { Keyring } from './access/keyring.ts';
import { headerLimits, limitSlowness, PATIENCE_MS, refuseMalformed } from './access/limits.ts';
import { DEFAULT_MAX_UPLOAD_MB, DEFAULT_REQUESTS_PER_SECOND } from './access/settings.ts';
import { type Exposure, needsTokens } from './access/sites.ts';
import type { Tls } from './access/tls.ts';
import { Traffic } from './access/traffic.ts';
import { type Basemap, NO_BASEMAP, providersOf } from './basemap/basemap.ts';
import { handleError } from './errors.ts';
import { guard } from './guard.ts';
import { rewriteAppPath } from './live/app-paths.ts';
import { mount } from './mount.ts';
import { Operations } from './operations.ts';
import { ROUTES } from './routes/index.ts';

export interface ServerOptions extends Exposure {
  readonly basemap?: Basemap;
  readonly tls?: Tls;
  readonly log?: Log;
  /** Of each token. */
  readonly requestsPerSecond?: number;
  readonly maxUploadBytes?: number;
  readonly patienceMs?: number;
  /** How long `close` lets requests go on. */
  readonly graceMs?: number;
}

export interface WebServer {
  readonly url: string;
  /** Cancels operations, lets requests finish for a while, and breaks off the rest. Nothing is left half-done. */
  close(): Promise<void>;
}

const GRACE_MS = 5000;

function newApp({ tls, trustProxy, patienceMs = PATIENCE_MS }: ServerOptions, traffic: Traffic): FastifyInstance {
  const limits = headerLimits(patienceMs);
  const app = fastify({
    ...(tls === undefined ? { http: limits } : { https: { ...limits, ...tls } }),
    trustProxy,
    return503OnClosing: false,
    forceCloseConnections: 'idle',
    rewriteUrl: ({ url = '/' }): string => rewriteAppPath(withoutTokenPrefix(url)),
    routerOptions: { maxParamLength: 2000 },
    clientErrorHandler: refuseMalformed,
    frameworkErrors: (error: FastifyError, request: FastifyRequest, reply: FastifyReply): void =>
      void handleError(error, request, reply),
  });
  for (const field of ['caller', 'tokenId', 'failure']) app.decorateRequest(field, undefined);
  app.addHook('onRequest', (request, reply, done) => {
    traffic.follow(request, reply);
    limitSlowness(request, reply, patienceMs);
    done();
  });
  return app;
}

/** Serves the page and the API. Port 0 picks a free one. */
export async function startWebServer(
  services: Services,
  host: string,
  port: number,
  options: ServerOptions = {},
): Promise<WebServer> {
  const { basemap = NO_BASEMAP, log = new Log('error'), graceMs = GRACE_MS } = options;
  const { requestsPerSecond = DEFAULT_REQUESTS_PER_SECOND, maxUploadBytes = DEFAULT_MAX_UPLOAD_MB * 1e6 } = options;
  const traffic = new Traffic(log);
  const gate = new Gate(new Keyring(services), needsTokens(host, options), requestsPerSecond);
  const app = newApp(options, traffic);
  app.addHook('onRequest', guard(gate, providersOf(basemap)));
  app.setErrorHandler(async (error, request, reply) => handleError(await services.explain(error), request, reply));
  app.setNotFoundHandler((request, reply) =>
    handleError(new UserError('not-found', 'There is nothing at this address.'), request, reply),
  );
  await app.register(staticFiles, { root: packagePath('dist', 'web') });
  const operations = new Operations(services, log);
  const live = new Live(services, (error) => log.write('error', 'work on live data failed', { error }));
  const serving = { services, parts: { gate, operations, basemap, live }, maxUploadBytes };
  for (const route of ROUTES) await mount(app, route, serving);
  try {
    // For `localhost` the framework would start a second server, out of reach of our limits and shutdown.
    await app.listen({ host: host === 'localhost' ? '127.0.0.1' : host, port });
  } catch (error) {
    await live.close();
    throw new UserError(
      'failed',
      `Cannot listen on ${host}, port ${port}: ${causeOf(error)}. Choose another with --port or --host.`,
    );
  }
  log.write('info', 'listening');

  const stop = async (): Promise<void> => {
    log.write('info', 'stopping');
    const breakOff = traffic.calm(graceMs).then(() => {
      // Also meets a connection that slipped in while the framework was still closing.
      app.server.on('connection', (socket) => socket.destroy()).closeAllConnections();
    });
    await Promise.all([app.close(), operations.close(), breakOff]);
    await Promise.all([live.close(), basemap.close?.()]);
    log.write('info', 'stopped');
  };
  let stopping: Promise<void> | undefined;
  const authority = `${isIP(host) === 6 ? `[${host}]` : host}:${(app.server.address() as AddressInfo).port}`;
  return {
    url: `${options.tls === undefined ? 'http' : 'https'}://${authority}`,
    close(): Promise<void> {
      stopping ??= stop();
      return stopping;
    },
  };
}
