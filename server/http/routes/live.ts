import type { Route } from '../route.ts';

export const LIVE_ROUTES: readonly Route[] = [];
