import type { Route } from '../route.ts';

export const MOTION_MODEL_ROUTES: readonly Route[] = [];
