import type { Route } from '../route.ts';
import { CLUSTER_ROUTES } from './clusters.ts';
import { MODEL_ROUTES } from './models.ts';
import { PREVIEW_ROUTES } from './previews.ts';
import { RUN_ROUTES } from './runs.ts';

export const METHOD_ROUTES: readonly Route[] = [...RUN_ROUTES, ...PREVIEW_ROUTES, ...CLUSTER_ROUTES, ...MODEL_ROUTES];
