import type { Tag } from '../openapi/document.ts';
import { heldToDocument } from '../openapi/hold-to-document.ts';
import type { Route } from '../route.ts';
import { ACCESS_ROUTES } from './access.ts';
import { BACKUP_ROUTES } from './backup.ts';
import { BASEMAP_ROUTES } from './basemap.ts';
import { CLUSTER_PAGE_ROUTES, CLUSTER_ROUTES } from './clusters.ts';
import { COHORT_ROUTES } from './cohort.ts';
import { CORRECTION_ROUTES } from './corrections.ts';
import { DATASET_ROUTES } from './datasets.ts';
import { EXPORT_ROUTES } from './exports.ts';
import { IMPORT_ROUTES } from './imports.ts';
import { LIVE_ROUTES } from './live.ts';
import { MODEL_PAGE_ROUTES, MODEL_ROUTES } from './models.ts';
import { MOTION_FILE_ROUTES } from './motion-files.ts';
import { MOTION_IMPORT_ROUTES } from './motion-import.ts';
import { MOTION_MODEL_PAGE_ROUTES, MOTION_MODEL_ROUTES } from './motion-models.ts';
import { MOTION_STEP_ROUTES } from './motion-steps.ts';
import { MOTION_VIEW_ROUTES } from './motion-view.ts';
import { openApiRoute } from './openapi.ts';
import { OPERATION_ROUTES } from './operations.ts';
import { PREVIEW_ROUTES } from './previews.ts';
import { PRIVACY_ROUTES } from './privacy.ts';
import { RUN_ROUTES } from './runs.ts';
import { TRACK_ROUTES } from './tracks.ts';

const TAGS: readonly Tag[] = [
  { name: 'datasets', description: "A dataset is one study's data. An import makes it.", routes: DATASET_ROUTES },
  {
    name: 'imports',
    description: 'Files of points or of motion data.',
    routes: [...IMPORT_ROUTES, ...MOTION_IMPORT_ROUTES],
  },
  { name: 'live', description: 'Data from phones as they record it.', routes: LIVE_ROUTES },
  {
    name: 'analysis',
    description: 'Runs of the methods, and corrections of what they found.',
    routes: [...RUN_ROUTES, ...CORRECTION_ROUTES, ...CLUSTER_ROUTES],
  },
  { name: 'exports', description: 'Points and results as files.', routes: EXPORT_ROUTES },
  { name: 'models', description: 'Models of travel modes.', routes: MODEL_ROUTES },
  {
    name: 'motion',
    description: 'Accelerometers and gyroscopes, and models of activities.',
    routes: [...MOTION_MODEL_ROUTES, ...MOTION_STEP_ROUTES, ...MOTION_FILE_ROUTES],
  },
  { name: 'privacy', description: "Erasing and sharing participants' data.", routes: PRIVACY_ROUTES },
  { name: 'operations', description: 'Long requests that go on after their answer.', routes: OPERATION_ROUTES },
  {
    name: 'server',
    description: 'Access, health and backups.',
    routes: [...ACCESS_ROUTES, ...BACKUP_ROUTES, openApiRoute(() => TAGS)],
  },
  {
    name: 'page',
    description: "These draw modetrail's own page, and may change with it. Other clients should use the exports.",
    routes: [
      ...TRACK_ROUTES,
      ...COHORT_ROUTES,
      ...MOTION_VIEW_ROUTES,
      ...PREVIEW_ROUTES,
      ...CLUSTER_PAGE_ROUTES,
      ...MODEL_PAGE_ROUTES,
      ...MOTION_MODEL_PAGE_ROUTES,
      ...BASEMAP_ROUTES,
    ],
  },
];

/** Every route under `/api/v1`. Each parses its request, calls one operation, and presents the result. */
export const ROUTES: readonly Route[] = TAGS.flatMap(({ routes }) => routes).map(heldToDocument);
