import type { Route } from '../route.ts';
import { BASEMAP_ROUTES } from './basemap.ts';
import { COHORT_ROUTES } from './cohort.ts';
import { DATASET_ROUTES } from './datasets.ts';
import { EXPORT_ROUTES } from './exports.ts';
import { IMPORT_ROUTES } from './imports.ts';
import { METHOD_ROUTES } from './method.ts';
import { OPERATION_ROUTES } from './operations.ts';
import { TRACK_ROUTES } from './tracks.ts';

/** Every route under `/api/v1`. Each parses its request, calls one operation, and presents the result. */
export const ROUTES: readonly Route[] = [
  ...DATASET_ROUTES,
  ...IMPORT_ROUTES,
  ...METHOD_ROUTES,
  ...TRACK_ROUTES,
  ...COHORT_ROUTES,
  ...EXPORT_ROUTES,
  ...OPERATION_ROUTES,
  ...BASEMAP_ROUTES,
];
