import { z } from 'zod';
import type { Context } from '../../jobs/context.ts';
import type { Route } from '../route.ts';

/**
 * The route, taking and giving only what the document says. A misspelt filter must not widen an export or a deletion,
 * and a field that an operation keeps for itself must not become a promise to clients.
 */
export function heldToDocument(route: Route): Route {
  const { access, query = z.object({}), response } = route;
  return {
    ...route,
    // Phone apps add parameters of their own.
    query: access === 'send' ? route.query : query.strict(),
    async handle(context: Context, call: Parameters<Route['handle']>[1]): Promise<unknown> {
      const answer = await route.handle(context, call);
      return 'contentTypes' in response ? answer : response.parse(answer);
    },
  };
}
