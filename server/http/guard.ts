/** Keeps other websites, which the user's browser would let reach loopback, away from the data. */
import type { FastifyReply, FastifyRequest } from 'fastify';
import { sendError } from './errors.ts';

const SECURITY_HEADERS = {
  'content-security-policy':
    "default-src 'self'; object-src 'none'; base-uri 'none'; " + "form-action 'self'; frame-ancestors 'none'",
  'x-content-type-options': 'nosniff',
  'referrer-policy': 'no-referrer',
  'cross-origin-resource-policy': 'same-origin',
};

export function isLoopback(host: string): boolean {
  return /^(localhost|127(\.\d{1,3}){3}|\[?::1\]?)$/i.test(host);
}

/** A hook for every request of a server that listens on `listenHost`. */
export function guard(listenHost: string): (request: FastifyRequest, reply: FastifyReply) => Promise<unknown> {
  return async (request: FastifyRequest, reply: FastifyReply): Promise<unknown> => {
    reply.headers(SECURITY_HEADERS);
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
