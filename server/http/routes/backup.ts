import type { Route } from '../route.ts';

export const BACKUP_ROUTES: readonly Route[] = [];
