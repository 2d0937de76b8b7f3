import { z } from 'zod';
import { viewActivities } from '../../jobs/motion/view/view-activities.ts';
import { listParticipantStreams, viewOutline, viewSignal } from '../../jobs/motion/view/view-motion.ts';
import { type Route, route } from '../route.ts';
import { datasetPath, numeral, serialId, text } from '../schemas/common.ts';
import { activityTimeline, signal, streamList, streamOutline } from '../schemas/motion-view.ts';

const timeMs = numeral(z.number().min(-1e16).max(1e16));
const ofParticipant = z.object({ participant: text });
const streamPath = datasetPath.extend({
  stream: serialId,
});

export const MOTION_VIEW_ROUTES: readonly Route[] = [
  route({
    id: 'listStreams',
    method: 'GET',
    path: '/datasets/{dataset}/motion/streams',
    summary: "List a participant's streams: one for each sensor of each device",
    access: 'read',
    params: datasetPath,
    query: ofParticipant,
    response: streamList,
    handle: async (context, { params, query }) => ({
      streams: await listParticipantStreams(context, { ...params, ...query }),
    }),
  }),
  route({
    id: 'getStreamOutline',
    method: 'GET',
    path: '/datasets/{dataset}/motion/streams/{stream}/outline',
    summary: "Read a stream's recordings, rate and labels",
    access: 'read',
    params: streamPath,
    query: ofParticipant,
    response: streamOutline,
    handle: (context, { params, query }) => viewOutline(context, { ...params, ...query }),
  }),
  route({
    id: 'getSignal',
    method: 'GET',
    path: '/datasets/{dataset}/motion/streams/{stream}/signal',
    summary: 'Read the least and greatest value of each axis in equal buckets of a period',
    access: 'read',
    params: streamPath,
    query: ofParticipant.extend({
      fromMs: timeMs,
      untilMs: timeMs.describe('Exclusive.'),
      buckets: numeral(z.int().min(1).max(10_000)).default(1000),
    }),
    response: signal,
    handle: (context, { params, query: { participant, ...period } }) =>
      viewSignal(context, { ...params, participant }, period),
  }),
  route({
    id: 'getActivities',
    method: 'GET',
    path: '/datasets/{dataset}/motion/activities',
    summary: "Read a participant's predicted activities, thinned to what a chart can show",
    access: 'read',
    params: datasetPath,
    query: ofParticipant.extend({ fromMs: timeMs.optional(), untilMs: timeMs.optional() }),
    response: activityTimeline,
    handle: (context, { params, query }) => viewActivities(context, { ...params, ...query }),
  }),
];
