import type { Route } from '../route.ts';
import { RUN_ROUTES } from './runs.ts';

export const METHOD_ROUTES: readonly Route[] = [...RUN_ROUTES];
