import { Readable } from 'node:stream';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { UserError } from '../core/errors.ts';
import { withNanosecondsQuoted } from '../formats/live/sensor-logger.ts';
import { type Context, type Services, SILENT } from '../jobs/context.ts';
import { limitUpload } from './access/limits.ts';
import { parse } from './errors.ts';
import type { Access, Route, ServerParts } from './route.ts';

declare module 'fastify' {
  /** What hooks know of a route. The page's files have none of it. */
  interface FastifyContextConfig {
    access?: Access;
    pattern?: string;
    isUpload?: boolean;
  }
}

export interface Serving {
  readonly services: Services;
  readonly parts: ServerParts;
  readonly maxUploadBytes: number;
}

/** A context that ends when the request fails or its connection does. Aborting is too dear to do for every success. */
function contextFor({ services }: Serving, { raw }: FastifyReply): Context {
  const abandoned = new AbortController();
  if (raw.destroyed) abandoned.abort();
  raw.once('close', () => (raw.writableEnded && raw.statusCode < 400) || abandoned.abort());
  return { services, signal: abandoned.signal, progress: SILENT };
}

/** Long work, and any file but a tile, keeps threads and a connection to the database busy. */
function isHeavy({ isLong, response, path }: Route): boolean {
  return isLong === true || ('contentTypes' in response && !path.endsWith('/{z}/{x}/{y}'));
}

function answer(route: Route, serving: Serving, request: FastifyRequest, reply: FastifyReply): unknown {
  const call = {
    params: route.params ? parse(route.params, request.params) : {},
    query: route.query ? parse(route.query, request.query) : {},
    body: route.body && parse(route.body, request.body ?? {}),
    caller: request.caller,
    request,
    reply,
    ...serving.parts,
  };
  if (!route.isLong || !/\brespond-async\b/.test(String(request.headers.prefer))) {
    const work = (): Promise<unknown> => route.handle(contextFor(serving, reply), call);
    return call.caller?.role === 'read' && isHeavy(route) ? call.operations.inSlot(call.caller, work) : work();
  }
  reply.status(202);
  return call.operations.start(route, String(call.params.dataset), call.caller, (context) =>
    route.handle(context, call),
  );
}

function jsonOrForm(body: string): unknown {
  if (!/^\s*[[{]/.test(body)) return Object.fromEntries(new URLSearchParams(body));
  try {
    return JSON.parse(withNanosecondsQuoted(body));
  } catch {
    throw new UserError('usage', 'The body is not valid JSON.');
  }
}

/** Adds a route to the server, in a scope of its own, so that it accepts only its own kind of body. */
export async function mount(app: FastifyInstance, route: Route, serving: Serving): Promise<void> {
  const pattern = `/api/v1${route.path}`;
  await app.register(async (scope) => {
    scope.removeContentTypeParser('text/plain');
    if (route.isUpload) {
      scope.removeAllContentTypeParsers();
      scope.addContentTypeParser('application/octet-stream', (_request, _body, done) => done(null));
      scope.addHook('preHandler', async (request, reply) => limitUpload(request, reply));
    }
    if (route.access === 'send') {
      scope.removeAllContentTypeParsers();
      scope.addContentTypeParser('*', { parseAs: 'string' }, async (_: FastifyRequest, body: string) =>
        jsonOrForm(body),
      );
    }
    if ('contentTypes' in route.response) {
      // A download that fails can only be broken off, so no error handler learns of it.
      scope.addHook('onSend', (request, _reply, body, done) => {
        if (body instanceof Readable)
          body.prependOnceListener('error', (error) => Object.assign(request, { failure: error }));
        done();
      });
    }
    scope.route({
      config: { access: route.access, pattern, isUpload: route.isUpload },
      bodyLimit: route.maxBodyBytes ?? (route.isUpload ? serving.maxUploadBytes : undefined),
      method: route.method,
      url: pattern.replace(/\{(\w+)\}/g, ':$1'),
      exposeHeadRoute: false,
      handler: async (request: FastifyRequest, reply: FastifyReply): Promise<unknown> => {
        const result = await answer(
          route,
          serving,
          request,
          reply.status(route.status ?? 200).header('cache-control', 'no-store'),
        );
        return 'contentTypes' in route.response && reply.statusCode !== 202 ? reply : result;
      },
    });
  });
}
