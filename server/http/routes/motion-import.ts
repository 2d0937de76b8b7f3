import type { Route } from '../route.ts';

export const MOTION_IMPORT_ROUTES: readonly Route[] = [];
