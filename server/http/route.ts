import type { FastifyReply, FastifyRequest } from 'fastify';
import type { z } from 'zod';
import type { Access, Caller } from '../core/caller.ts';
import type { Context } from '../jobs/context.ts';
import type { Live } from '../jobs/live/live.ts';
import type { Gate } from './access/gate.ts';
import type { Basemap } from './basemap/basemap.ts';
import type { Operations } from './operations.ts';
import type { Answer } from './schemas/common.ts';

export type { Access };

/** What all requests of one server share. */
export interface ServerParts {
  readonly gate: Gate;
  readonly operations: Operations;
  readonly basemap: Basemap;
  readonly live: Live;
}

/** What a route gets: the parts of the request, checked against its schemas. */
export interface Call<Params, Query, Body> extends ServerParts {
  readonly params: Params;
  readonly query: Query;
  readonly body: Body;
  /** Undefined only on an open route. */
  readonly caller: Caller | undefined;
  readonly request: FastifyRequest;
  readonly reply: FastifyReply;
}

/** An answer that is not JSON. The route sends it through `reply`. */
export interface Bytes {
  readonly contentTypes: readonly string[];
  /** Whether it may have status 204 instead. */
  readonly mayBeEmpty?: true;
}

export interface Route<
  Params extends z.ZodObject = z.ZodObject,
  Query extends z.ZodObject = z.ZodObject,
  Body extends z.ZodType = z.ZodType,
  Response extends z.ZodType | Bytes = z.ZodType | Bytes,
> {
  /** Names the route in clients that are generated from the API. */
  readonly id: string;
  readonly method: 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE';
  /** Under `/api/v1`, as in `/datasets/{dataset}`. */
  readonly path: string;
  readonly summary: string;
  readonly access: Access;
  readonly params?: Params;
  readonly query?: Query;
  /** JSON. A route that phones send to also takes a form, whatever type the request claims. */
  readonly body?: Body;
  /** By default 1 MiB, and for an upload what the server was told. */
  readonly maxBodyBytes?: number;
  /** Of success; by default 200. */
  readonly status?: 201;
  /** The body is a file as `application/octet-stream`, to be streamed from `request.raw`. */
  readonly isUpload?: boolean;
  /** With `Prefer: respond-async` the route answers at once with an operation, which can be watched and cancelled. */
  readonly isLong?: boolean;
  readonly response: Response;
  handle(
    context: Context,
    call: Call<z.output<Params>, z.output<Query>, z.output<Body>>,
  ): Promise<Response extends z.ZodType ? Answer<Response> : unknown>;
}

/** Checks a route's handler against its schemas. */
export function route<
  Params extends z.ZodObject,
  Query extends z.ZodObject,
  Body extends z.ZodType,
  Response extends z.ZodType | Bytes,
>(definition: Route<Params, Query, Body, Response>): Route {
  return definition as unknown as Route;
}
