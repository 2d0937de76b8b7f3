/** Keeps other websites, and callers with no right to it, away from the data. */
import type { FastifyReply, FastifyRequest } from 'fastify';
import { UserError } from '../core/errors.ts';
import type { Gate } from './access/gate.ts';
import { isFromOtherSite, isLoopback } from './access/sites.ts';

/** The page may load tiles from the basemap's `providers`, and nothing else from anywhere but here. */
function securityHeaders(providers: readonly string[]): Record<string, string> {
  const policy = [
    "default-src 'self'",
    ["connect-src 'self'", ...providers].join(' '),
    "object-src 'none'",
    "base-uri 'none'",
    "form-action 'self'",
    "frame-ancestors 'none'",
  ];
  return {
    'content-security-policy': policy.join('; '),
    'permissions-policy': 'geolocation=(self), accelerometer=(self), gyroscope=(self), camera=(), microphone=()',
    'x-content-type-options': 'nosniff',
    'referrer-policy': 'no-referrer',
    'cross-origin-opener-policy': 'same-origin',
    'cross-origin-resource-policy': 'same-origin',
  };
}

/** A hook for every request, which runs before any of the body is read. */
export function guard(
  gate: Gate,
  providers: readonly string[],
): (request: FastifyRequest, reply: FastifyReply) => Promise<void> {
  const headers = securityHeaders(providers);
  return async (request: FastifyRequest, reply: FastifyReply): Promise<void> => {
    reply.headers(headers);
    // A foreign name that resolves to loopback would make another site's page same-origin with us.
    if (!gate.isLoginRequired(request) && !isLoopback(request.hostname)) {
      throw new UserError(
        'forbidden',
        'This server answers only to localhost. Behind a proxy, start it with --require-token.',
      );
    }
    // The page's files hold no data, and a link from anywhere may open them.
    const { access } = request.routeOptions.config;
    if (access === undefined) return;
    if (isFromOtherSite(request.headers, request.host))
      throw new UserError('forbidden', 'Requests from other websites are refused.');
    if (access !== 'open') request.caller = await gate.admit(request, access);
  };
}
