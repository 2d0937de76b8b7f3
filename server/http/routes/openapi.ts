import { z } from 'zod';
import { openApiDocument, type Tag } from '../openapi/document.ts';
import { type Route, route } from '../route.ts';

/** `tags` is asked at the first request, since this route is among them. */
export function openApiRoute(tags: () => readonly Tag[]): Route {
  let document: Record<string, unknown> | undefined;
  return route({
    id: 'getOpenApiDocument',
    method: 'GET',
    path: '/openapi.json',
    summary: 'Read this document',
    access: 'open',
    response: z.record(z.string(), z.unknown()),
    async handle() {
      document ??= openApiDocument(tags());
      return document;
    },
  });
}
