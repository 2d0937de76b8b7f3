import { z } from 'zod';
import { type Answer, count, notices } from './common.ts';

const numbers = z.array(z.number());
export const trackView = z.object({
  days: z.array(z.string()),
  counts: z.object({ walking: count, transit: count, activityPoints: count }),
  rows: count,
  points: z.object({
    timeMs: numbers,
    lat: numbers,
    lon: numbers,
    speedStep: z.array(z.number().nullable()),
    speedDistance: numbers,
    mode: numbers,
    activityPoint: z.array(z.boolean()),
    afterGap: z.array(z.boolean()),
  }),
  notices,
});
export type TrackView = Answer<typeof trackView>;
