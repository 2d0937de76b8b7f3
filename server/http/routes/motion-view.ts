import { z } from 'zod';
import { viewActivities } from '../../jobs/motion/view/view-activities.ts';
import {
  listMotionParticipants,
  listParticipantStreams,
  viewOutline,
  viewSignal,
} from '../../jobs/motion/view/view-motion.ts';
import { type Route, route } from '../route.ts';
import { datasetPath, text } from '../schemas/common.ts';
import { activityTimeline, motionParticipantList, signal, streamList, streamOutline } from '../schemas/motion-view.ts';

const timeMs = z.coerce.number().min(-1e16).max(1e16);
const ofParticipant = z.object({ participant: text });
const streamPath = datasetPath.extend({
  stream: z.coerce
    .number()
    .int()
    .min(0)
    .max(2 ** 31 - 1),
});

export const MOTION_VIEW_ROUTES: readonly Route[] = [
  route({
    id: 'listMotionParticipants',
    method: 'GET',
    path: '/datasets/{dataset}/motion/participants',
    summary: 'List the participants who have motion data, in order of id',
    access: 'read',
    params: datasetPath,
    query: z.object({
      search: text.default('').describe('A part of the id.'),
      after: text.default('').describe('The last id of the page before.'),
      limit: z.coerce.number().int().min(1).max(1000).default(100),
    }),
    response: motionParticipantList,
    handle: (context, { params, query }) => listMotionParticipants(context, params.dataset, query),
  }),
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
      buckets: z.coerce.number().int().min(1).max(10_000).default(1000),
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
