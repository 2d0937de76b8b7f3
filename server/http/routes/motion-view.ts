import type { Route } from '../route.ts';

export const MOTION_VIEW_ROUTES: readonly Route[] = [];
