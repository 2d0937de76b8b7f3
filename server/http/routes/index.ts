import type { Route } from '../route.ts';
import { ACCESS_ROUTES } from './access.ts';
import { BACKUP_ROUTES } from './backup.ts';
import { BASEMAP_ROUTES } from './basemap.ts';
import { COHORT_ROUTES } from './cohort.ts';
import { DATASET_ROUTES } from './datasets.ts';
import { EXPORT_ROUTES } from './exports.ts';
import { IMPORT_ROUTES } from './imports.ts';
import { LIVE_ROUTES } from './live.ts';
import { METHOD_ROUTES } from './method.ts';
import { MOTION_IMPORT_ROUTES } from './motion-import.ts';
import { MOTION_MODEL_ROUTES } from './motion-models.ts';
import { MOTION_STEP_ROUTES } from './motion-steps.ts';
import { MOTION_VIEW_ROUTES } from './motion-view.ts';
import { OPERATION_ROUTES } from './operations.ts';
import { PRIVACY_ROUTES } from './privacy.ts';
import { TRACK_ROUTES } from './tracks.ts';

/** Every route under `/api/v1`. Each parses its request, calls one operation, and presents the result. */
export const ROUTES: readonly Route[] = [
  ...DATASET_ROUTES,
  ...IMPORT_ROUTES,
  ...METHOD_ROUTES,
  ...TRACK_ROUTES,
  ...COHORT_ROUTES,
  ...EXPORT_ROUTES,
  ...MOTION_IMPORT_ROUTES,
  ...MOTION_MODEL_ROUTES,
  ...MOTION_VIEW_ROUTES,
  ...MOTION_STEP_ROUTES,
  ...LIVE_ROUTES,
  ...PRIVACY_ROUTES,
  ...BACKUP_ROUTES,
  ...ACCESS_ROUTES,
  ...OPERATION_ROUTES,
  ...BASEMAP_ROUTES,
];
