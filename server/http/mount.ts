import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { UserError } from '../core/errors.ts';
import { type Context, type Services, SILENT } from '../jobs/context.ts';
import { parse } from './errors.ts';
import type { Route, ServerParts } from './route.ts';

export interface Serving {
  readonly services: Services;
  readonly parts: ServerParts;
  readonly shutdown: AbortSignal;
}

/** A context that ends when the client goes away, or the server does. */
function contextFor({ services, shutdown }: Serving, reply: FastifyReply): Context {
  const abandoned = new AbortController();
  const abandon = (): void => abandoned.abort();
  shutdown.addEventListener('abort', abandon);
  reply.raw.once('close', () => {
    shutdown.removeEventListener('abort', abandon);
    abandon();
  });
  return { services, signal: abandoned.signal, progress: SILENT };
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
    return route.handle(contextFor(serving, reply), call);
  }
  reply.status(202);
  return call.operations.start(route, String(call.params.dataset), call.caller, (context) =>
    route.handle(context, call),
  );
}

function jsonOrForm(body: string): unknown {
  if (!/^\s*[[{]/.test(body)) return Object.fromEntries(new URLSearchParams(body));
  try {
    return JSON.parse(body);
  } catch {
    throw new UserError('usage', 'The body is not valid JSON.');
  }
}

/** Adds a route to the server, in a scope of its own, so that it accepts only its own kind of body. */
export async function mount(api: FastifyInstance, route: Route, serving: Serving): Promise<void> {
  await api.register(async (scope) => {
    scope.removeContentTypeParser('text/plain');
    if (route.isUpload) {
      scope.removeAllContentTypeParsers();
      scope.addContentTypeParser('application/octet-stream', (_request, _body, done) => done(null));
    }
    if (route.access === 'send') {
      scope.removeAllContentTypeParsers();
      scope.addContentTypeParser('*', { parseAs: 'string' }, async (_: FastifyRequest, body: string) =>
        jsonOrForm(body),
      );
    }
    scope.route({
      config: { access: route.access },
      bodyLimit: route.maxBodyBytes,
      method: route.method,
      url: route.path.replace(/\{(\w+)\}/g, ':$1'),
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
