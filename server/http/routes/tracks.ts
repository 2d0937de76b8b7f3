import { z } from 'zod';
import { correctLeg } from '../../jobs/diary/correct.ts';
import { explainPoint } from '../../jobs/map/point-view.ts';
import { listTrackDays } from '../../jobs/map/track-days.ts';
import { viewTrack } from '../../jobs/map/track-view.ts';
import { type Route, route } from '../route.ts';
import { datasetPath, day, text } from '../schemas/common.ts';
import { correctedLeg, legMode, pointReasons, track, trackDays } from '../schemas/tracks.ts';

const LATEST_MS = Date.UTC(10_000, 0);
const legPath = datasetPath.extend({ leg: text.describe("A leg's id, such as 500001-L12.") });

export const TRACK_ROUTES: readonly Route[] = [
  route({
    id: 'getTrack',
    method: 'GET',
    path: '/datasets/{dataset}/track',
    summary: "Read a participant's track and diary, thinned to what a map can show",
    access: 'read',
    params: datasetPath,
    query: z.object({ participant: text, day: day.optional() }),
    response: track,
    handle: (context, { params, query }) => viewTrack(context, { ...params, ...query }),
  }),
  route({
    id: 'listTrackDays',
    method: 'GET',
    path: '/datasets/{dataset}/track/days',
    summary: 'List the days on which a participant has points',
    access: 'read',
    params: datasetPath,
    query: z.object({ participant: text }),
    response: trackDays,
    handle: async (context, { params, query }) => ({ days: await listTrackDays(context, { ...params, ...query }) }),
  }),
  route({
    id: 'explainPoint',
    method: 'GET',
    path: '/datasets/{dataset}/track/reasons',
    summary: 'Say why a point got its modes',
    access: 'read',
    params: datasetPath,
    query: z.object({
      participant: text,
      timeMs: z.coerce.number().int().min(0).max(LATEST_MS),
      nth: z.coerce.number().int().min(0).max(1e9).default(0).describe('Which of the points of that time, from 0.'),
    }),
    response: pointReasons,
    handle: (context, { params, query }) => explainPoint(context, { ...params, ...query }),
  }),
  route({
    id: 'correctLeg',
    method: 'PUT',
    path: '/datasets/{dataset}/legs/{leg}/correction',
    summary: "Set a leg's mode",
    access: 'manage',
    params: legPath,
    body: z.strictObject({ mode: legMode }),
    response: correctedLeg,
    handle: (context, { params, body }) => correctLeg(context, params.dataset, params.leg, body.mode),
  }),
  route({
    id: 'undoCorrection',
    method: 'DELETE',
    path: '/datasets/{dataset}/legs/{leg}/correction',
    summary: "Go back to a leg's detected mode",
    access: 'manage',
    params: legPath,
    response: correctedLeg,
    handle: (context, { params }) => correctLeg(context, params.dataset, params.leg, null),
  }),
];
