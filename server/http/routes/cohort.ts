import type { Route } from '../route.ts';

export const COHORT_ROUTES: readonly Route[] = [];
