import type { Route } from '../route.ts';

export const MOTION_STEP_ROUTES: readonly Route[] = [];
