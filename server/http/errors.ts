import type { FastifyError, FastifyReply, FastifyRequest } from 'fastify';
import type { z } from 'zod';
import { type ErrorKind, UserError } from '../core/errors.ts';
import type { ApiError } from './api-types.ts';

const STATUS: Readonly<Record<ErrorKind, number>> = {
  usage: 400,
  'not-found': 404,
  conflict: 409,
  'bad-input': 422,
  failed: 500,
  unavailable: 503,
};

export function sendError(reply: FastifyReply, status: number, code: string, message: string): FastifyReply {
  const body: ApiError = { error: { code, message } };
  return reply.status(status).type('application/json').send(body);
}

export function handleError(error: FastifyError, request: FastifyRequest, reply: FastifyReply): FastifyReply {
  if (error instanceof UserError) return sendError(reply, STATUS[error.kind], error.kind, error.message);
  if (error.statusCode !== undefined && error.statusCode < 500)
    return sendError(reply, error.statusCode, 'usage', error.message);
  if (!request.raw.socket.destroyed) console.error(`${request.method} ${request.routeOptions.url} failed:`, error);
  return sendError(reply, 500, 'failed', "Something went wrong. The server's output has the details.");
}

/** A request's parameters, checked. */
export function parse<Schema extends z.ZodType>(schema: Schema, input: unknown): z.output<Schema> {
  const { data, error } = schema.safeParse(input);
  if (error === undefined) return data;
  throw new UserError('usage', error.issues.map(({ path, message }) => `${path.join('.')}: ${message}`).join('; '));
}
