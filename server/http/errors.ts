import type { FastifyError, FastifyReply, FastifyRequest } from 'fastify';
import type { z } from 'zod';
import { type ErrorKind, errorCode, UserError } from '../core/errors.ts';
import { formatCount } from '../core/wording.ts';
import type { ApiError } from './schemas/common.ts';

const STATUS: Readonly<Record<ErrorKind, number>> = {
  usage: 400,
  unauthorized: 401,
  forbidden: 403,
  'not-found': 404,
  'too-slow': 408,
  conflict: 409,
  'too-large': 413,
  'bad-input': 422,
  'too-many': 429,
  failed: 500,
  unavailable: 503,
};

export function tooLarge(limitBytes: number): UserError {
  return new UserError('too-large', `The body is larger than the limit of ${formatCount(limitBytes)} bytes.`);
}

/** What the client is told of an error. Of an unexpected one, that is nothing. */
export function describeError(error: unknown, isForManager: boolean): ApiError & { readonly status: number } {
  if (error instanceof UserError) {
    const message = isForManager ? error.message : error.publicMessage;
    return { status: STATUS[error.kind], error: { code: error.kind, message } };
  }
  const { statusCode = 500, message } = error as FastifyError;
  if (statusCode < 500) return { status: statusCode, error: { code: 'usage', message } };
  return { status: 500, error: { code: 'failed', message: "Something went wrong. The server's log tells where." } };
}

export function handleError(cause: unknown, request: FastifyRequest, reply: FastifyReply): FastifyReply {
  if (request.raw.socket.destroyed) return reply.hijack();
  const isTooLarge = errorCode(cause) === 'FST_ERR_CTP_BODY_TOO_LARGE';
  request.failure = isTooLarge ? tooLarge(request.routeOptions.bodyLimit) : cause;
  const { status, error } = describeError(request.failure, request.caller?.role === 'manage');
  if (status === 401) reply.header('www-authenticate', 'Bearer');
  if (status === 429 || status === 503) reply.header('retry-after', 1);
  return reply
    .status(status)
    .type('application/json')
    .send({ error } satisfies ApiError);
}

/** A request's parameters, checked. */
export function parse<Schema extends z.ZodType>(schema: Schema, input: unknown): z.output<Schema> {
  const { data, error } = schema.safeParse(input);
  if (error === undefined) return data;
  throw new UserError(
    'usage',
    error.issues.map(({ path, message }) => (path.length > 0 ? `${path.join('.')}: ${message}` : message)).join('; '),
  );
}
