import type { Route } from '../route.ts';

export const MOTION_SUMMARY_ROUTES: readonly Route[] = [];
