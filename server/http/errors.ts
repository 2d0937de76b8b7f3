import type { FastifyError, FastifyReply, FastifyRequest } from 'fastify';
import type { z } from 'zod';
import type { Caller } from '../core/caller.ts';
import { type ErrorKind, UserError } from '../core/errors.ts';
import type { ApiError } from './schemas/common.ts';

const STATUS: Readonly<Record<ErrorKind, number>> = {
  usage: 400,
  unauthorized: 401,
  forbidden: 403,
  'not-found': 404,
  conflict: 409,
  'too-large': 413,
  'bad-input': 422,
  'too-many': 429,
  failed: 500,
  unavailable: 503,
};

export function sendError(reply: FastifyReply, status: number, code: string, message: string): FastifyReply {
  const body: ApiError = { error: { code, message } };
  return reply.status(status).type('application/json').send(body);
}

/** What the client is told of an error. An unexpected one goes to the server's output instead, with `where` it arose. */
export function describeError(error: unknown, where: string, caller?: Caller): ApiError & { readonly status: number } {
  if (error instanceof UserError)
    return {
      status: STATUS[error.kind],
      error: { code: error.kind, message: caller?.role === 'manage' ? error.message : error.publicMessage },
    };
  const { statusCode = 500, message } = error as FastifyError;
  if (statusCode < 500) return { status: statusCode, error: { code: 'usage', message } };
  console.error(`${where} failed:`, error);
  return {
    status: 500,
    error: { code: 'failed', message: "Something went wrong. The server's output has the details." },
  };
}

export function handleError(cause: unknown, request: FastifyRequest, reply: FastifyReply): FastifyReply {
  if (request.raw.socket.destroyed) return reply.hijack();
  const { status, error } = describeError(cause, `${request.method} ${request.routeOptions.url}`, request.caller);
  if (status === 401) reply.header('www-authenticate', 'Bearer');
  if (status === 429 || status === 503) reply.header('retry-after', 1);
  return sendError(reply, status, error.code, error.message);
}

/** A request's parameters, checked. */
export function parse<Schema extends z.ZodType>(schema: Schema, input: unknown): z.output<Schema> {
  const { data, error } = schema.safeParse(input);
  if (error === undefined) return data;
  throw new UserError('usage', error.issues.map(({ path, message }) => `${path.join('.')}: ${message}`).join('; '));
}
