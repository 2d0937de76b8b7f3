/** Follows each request to its end: to log it, and to let a server that stops wait for it. */
import type { FastifyReply, FastifyRequest } from 'fastify';
import type { Log } from '../../core/log.ts';

declare module 'fastify' {
  interface FastifyRequest {
    /** Why it failed, for the log. */
    failure: unknown;
  }
}

/** Refusals that may need the attention of whoever runs the server. Other errors of a client are its own affair. */
const REFUSALS = new Set([401, 403, 408, 413, 429]);

export class Traffic {
  private readonly log: Log;
  private underWay = 0;
  private onCalm?: () => void;

  constructor(log: Log) {
    this.log = log;
  }

  follow(request: FastifyRequest, reply: FastifyReply): void {
    const startMs = performance.now();
    this.underWay++;
    reply.raw.once('close', () => {
      const status = reply.raw.headersSent ? reply.statusCode : undefined;
      const isFault = status !== undefined && (status >= 500 || (status < 400 && request.failure !== undefined));
      const level = isFault ? 'error' : REFUSALS.has(status ?? 0) ? 'warn' : 'info';
      this.log.write(level, reply.raw.writableEnded ? 'request' : 'request broken off', {
        method: request.method,
        route: request.routeOptions.config.pattern,
        status,
        durationMs: Math.round((performance.now() - startMs) * 10) / 10,
        tokenId: request.tokenId,
        error: request.failure,
      });
      if (--this.underWay === 0) this.onCalm?.();
    });
  }

  /** Waits until no request is under way, but no longer than `limitMs`. */
  async calm(limitMs: number): Promise<void> {
    if (this.underWay === 0) return;
    await new Promise<void>((resolve) => {
      const timer = setTimeout(resolve, limitMs);
      this.onCalm = (): void => resolve(clearTimeout(timer));
    });
  }
}
