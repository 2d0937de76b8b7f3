/** Limits on how much a client may send, and how slowly. */
import { type ServerOptions, STATUS_CODES } from 'node:http';
import type { Duplex } from 'node:stream';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { errorCode, UserError } from '../../core/errors.ts';
import { handleError, tooLarge } from '../errors.ts';
import type { ApiError } from '../schemas/common.ts';

/** How long a client may take over its headers, or neither send nor read. */
export const PATIENCE_MS = 60_000;
/** A whole body, unless it is a file, may take this many times as long. */
const BODY_PATIENCE = 5;
const MAX_HEADER_KIB = 16;
const TOO_SLOW = 'The request came too slowly.';

export function headerLimits(patienceMs: number): ServerOptions {
  return {
    maxHeaderSize: MAX_HEADER_KIB << 10,
    headersTimeout: patienceMs,
    connectionsCheckingInterval: Math.ceil(patienceMs / 10),
  };
}

const MALFORMED: Readonly<Record<string, readonly [status: number, code: string, message: string]>> = {
  ERR_HTTP_REQUEST_TIMEOUT: [408, 'too-slow', TOO_SLOW],
  HPE_HEADER_OVERFLOW: [431, 'too-large', `The address and headers take over ${MAX_HEADER_KIB} KiB.`],
};

/** Answers what never became a request. */
export function refuseMalformed(error: Error, socket: Duplex): void {
  const [status, code, message] = MALFORMED[errorCode(error) ?? ''] ?? [400, 'usage', 'This is not valid HTTP.'];
  const body = JSON.stringify({ error: { code, message } } satisfies ApiError);
  const head = `HTTP/1.1 ${status} ${STATUS_CODES[status]}\r\nconnection: close\r\ncontent-type: application/json`;
  if (socket.writable) socket.write(`${head}\r\ncontent-length: ${body.length}\r\n\r\n${body}`);
  socket.destroy();
}

/** Ends a request whose body is still coming, with an answer if it has had none. */
function cutOff(request: FastifyRequest, reply: FastifyReply, error: UserError): void {
  if (reply.raw.headersSent) return void request.raw.destroy();
  reply.raw.once('close', () => request.raw.destroy());
  handleError(error, request, reply.header('connection', 'close'));
}

/** The time that the server itself takes is never held against a client. */
export function limitSlowness(request: FastifyRequest, reply: FastifyReply, patienceMs: number): void {
  const { raw, headers } = request;
  const giveUp = (): void => void (raw.complete || cutOff(request, reply, new UserError('too-slow', TOO_SLOW)));
  reply.raw.setTimeout(patienceMs, () => {
    // A download that nobody reads would hold its connection to the database for ever.
    if (raw.socket.writableLength > 0) raw.socket.destroy();
    else if (raw.readableLength === 0) giveUp();
  });
  if (headers['content-length'] === undefined && headers['transfer-encoding'] === undefined) return;
  const giveUpAfter = (ms: number): void => {
    const timer = setTimeout(giveUp, ms).unref();
    raw.once('close', () => clearTimeout(timer));
  };
  // The rest of a refused file is taken for a while, since a browser reads no answer before it has sent all.
  if (request.routeOptions.config.isUpload) reply.raw.once('close', () => raw.complete || giveUpAfter(patienceMs));
  else giveUpAfter(patienceMs * BODY_PATIENCE);
}

/** For a body that its route streams, which the framework therefore does not measure. */
export function limitUpload(request: FastifyRequest, reply: FastifyReply): void {
  const { raw, headers, routeOptions } = request;
  const { bodyLimit } = routeOptions;
  if (Number(headers['content-length']) > bodyLimit) throw tooLarge(bodyLimit);
  if (headers['content-length'] !== undefined) return;
  let bytes = 0;
  const count = (piece: Buffer): void => {
    bytes += piece.length;
    if (bytes <= bodyLimit) return;
    raw.off('data', count);
    cutOff(request, reply, tooLarge(bodyLimit));
  };
  // Once paused, the stream shows this listener what the route reads, and does not flow by itself.
  raw.pause().on('data', count);
}
