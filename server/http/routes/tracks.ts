import { z } from 'zod';
import { viewTrack } from '../../jobs/map/track-view.ts';
import { type Route, route } from '../route.ts';
import { datasetPath, day, text } from '../schemas/common.ts';
import { trackView } from '../schemas/tracks.ts';

export const TRACK_ROUTES: readonly Route[] = [
  route({
    id: 'getTrack',
    method: 'GET',
    path: '/datasets/{dataset}/track',
    summary: "Read a participant's track, thinned to what a map can show",
    access: 'read',
    params: datasetPath,
    query: z.object({
      participant: text,
      table: z.enum(['classified', 'cleaned']).default('classified'),
      day: day.optional(),
    }),
    response: trackView,
    handle: (context, { params, query }) => viewTrack(context, { ...params, ...query }),
  }),
];
