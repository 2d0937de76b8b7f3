import { z } from 'zod';
import { explainPoint } from '../../jobs/map/point-view.ts';
import { listTrackDays } from '../../jobs/map/track-days.ts';
import { viewTrack } from '../../jobs/map/track-view.ts';
import { type Route, route } from '../route.ts';
import { datasetPath, day, numeral, text } from '../schemas/common.ts';
import { pointReasons, track, trackDays } from '../schemas/tracks.ts';

const LATEST_MS = Date.UTC(10_000, 0);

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
      timeMs: numeral(z.int().min(0).max(LATEST_MS)),
      nth: numeral(z.int().min(0).max(1e9)).default(0).describe('Which of the points of that time, from 0.'),
    }),
    response: pointReasons,
    handle: (context, { params, query }) => explainPoint(context, { ...params, ...query }),
  }),
];
