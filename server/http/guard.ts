/** Keeps other websites, which the user's browser would let reach loopback, away from the data. */
import type { FastifyReply, FastifyRequest } from 'fastify';
import { sendError } from './errors.ts';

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
    'x-content-type-options': 'nosniff',
    'referrer-policy': 'no-referrer',
    'cross-origin-resource-policy': 'same-origin',
  };
}

export function isLoopback(host: string): boolean {
  return /^(localhost|127(\.\d{1,3}){3}|\[?::1\]?)$/i.test(host);
}

/** A hook for every request of a server that listens on `listenHost`. */
export function guard(
  listenHost: string,
  providers: readonly string[],
): (request: FastifyRequest, reply: FastifyReply) => Promise<unknown> {
  const headers = securityHeaders(providers);
  return async (request: FastifyRequest, reply: FastifyReply): Promise<unknown> => {
    reply.headers(headers);
    // A foreign name that resolves to loopback would make another site's page same-origin with us.
    if (isLoopback(listenHost) && !isLoopback(request.hostname)) {
      return sendError(reply, 403, 'forbidden', 'This server answers only to localhost and loopback addresses.');
    }
    const { origin } = request.headers;
    if (origin !== undefined && origin.replace(/^https?:\/\//, '') !== request.host) {
      return sendError(reply, 403, 'forbidden', 'Requests from other websites are refused.');
    }
    return undefined;
  };
}
