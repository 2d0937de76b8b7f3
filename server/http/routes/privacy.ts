import type { Route } from '../route.ts';

export const PRIVACY_ROUTES: readonly Route[] = [];
