import type { Route } from '../route.ts';

export const METHOD_ROUTES: readonly Route[] = [];
