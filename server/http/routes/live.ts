import { readAcceleration, UNNAMED_PARTICIPANT } from '../../formats/live/accelerometer-app.ts';
import { isEmpty } from '../../formats/live/message.ts';
import { readOsmAnd } from '../../formats/live/osmand.ts';
import { readOwnTracks } from '../../formats/live/owntracks.ts';
import { readRecording } from '../../formats/live/recording.ts';
import { readSensorLogger } from '../../formats/live/sensor-logger.ts';
import { basicUserOf, deliver, isFromIos } from '../live/deliver.ts';
import { type Route, route } from '../route.ts';
import { datasetPath, nothing, text } from '../schemas/common.ts';
import { liveParticipant, liveParticipants, liveQuery, receipt, recording } from '../schemas/live.ts';
import * as apps from '../schemas/live-apps.ts';

const LIVE = '/datasets/{dataset}/live';
const MAX_BATCH_BYTES = 4 << 20;
const SENDING = { method: 'POST', access: 'send', params: datasetPath } as const;

function osmAndRoute(id: string, method: 'GET' | 'POST'): Route {
  return route({
    ...SENDING,
    id,
    method,
    path: `${LIVE}/osmand`,
    summary: 'Take a position from OsmAnd, Traccar Client or GPSLogger',
    query: apps.osmAndQuery,
    body: method === 'POST' ? apps.osmAndBody : undefined,
    response: nothing,
    async handle(_, call) {
      const fields: Record<string, unknown> = { ...call.body, ...call.query };
      const ids = [fields.participant, fields.id, fields.deviceid, fields.device_id];
      await deliver(call, 'osmand', ids, readOsmAnd(fields, Date.now()));
      return {};
    },
  });
}

export const LIVE_ROUTES: readonly Route[] = [
  route({
    ...SENDING,
    id: 'sendRecording',
    path: `${LIVE}/recordings`,
    summary: 'Take points and samples of one participant',
    query: apps.senderQuery,
    body: recording,
    maxBodyBytes: MAX_BATCH_BYTES,
    response: receipt,
    async handle(_, call) {
      const { query, body } = call;
      const participant = await deliver(call, 'recording', [query.participant, body.participant], readRecording(body));
      return { participant, points: body.points?.length ?? 0, samples: body.samples?.length ?? 0 };
    },
  }),
  route({
    ...SENDING,
    id: 'sendOwnTracks',
    path: `${LIVE}/owntracks`,
    summary: 'Take a message from OwnTracks',
    query: apps.ownTracksQuery,
    body: apps.ownTracksBody,
    response: apps.ownTracksReply,
    async handle(_, call) {
      const { query, request } = call;
      const message = readOwnTracks(call.body);
      if (isEmpty(message)) return [];
      const ids = [query.participant, query.u, request.headers['x-limit-u'] || basicUserOf(request)];
      await deliver(call, 'owntracks', ids, message);
      return [];
    },
  }),
  osmAndRoute('sendOsmAndQuery', 'GET'),
  osmAndRoute('sendOsmAnd', 'POST'),
  route({
    ...SENDING,
    id: 'sendSensorLogger',
    path: `${LIVE}/sensor-logger`,
    summary: 'Take positions and motion from Sensor Logger',
    query: apps.sensorLoggerQuery,
    body: apps.sensorLoggerBody,
    maxBodyBytes: MAX_BATCH_BYTES,
    response: nothing,
    async handle(_, call) {
      const { query, body } = call;
      const isInverted = query.signs === undefined ? isFromIos(call.request) : query.signs === 'ios';
      const message = readSensorLogger(body.payload, body.deviceId, isInverted);
      if (!isEmpty(message)) await deliver(call, 'sensor-logger', [query.participant, body.deviceId], message);
      return {};
    },
  }),
  route({
    ...SENDING,
    id: 'sendAcceleration',
    path: `${LIVE}/acceleration`,
    summary: 'Take a sample from the accelerometer app',
    query: apps.senderQuery,
    body: apps.acceleration,
    status: 201,
    response: nothing,
    async handle(_, call) {
      await deliver(call, 'accelerometer', [call.query.participant, UNNAMED_PARTICIPANT], readAcceleration(call.body));
      return {};
    },
  }),
  route({
    ...SENDING,
    id: 'sendTrainingAcceleration',
    path: `${LIVE}/training`,
    summary: 'Take a labelled sample from the accelerometer app',
    query: apps.senderQuery,
    body: apps.trainingAcceleration,
    status: 201,
    response: nothing,
    async handle(_, call) {
      const { userID, activity, acceleration } = call.body;
      const ids = [call.query.participant, userID, UNNAMED_PARTICIPANT];
      await deliver(call, 'accelerometer', ids, readAcceleration(acceleration, activity));
      return {};
    },
  }),
  route({
    id: 'listLiveParticipants',
    method: 'GET',
    path: `${LIVE}/participants`,
    summary: 'List those who send data, with their newest position, mode and activity',
    access: 'read',
    params: datasetPath,
    query: liveQuery,
    response: liveParticipants,
    async handle(context, { live, params, query }) {
      return { ...(await live.view.list(context, params.dataset, query)), nowMs: Date.now() };
    },
  }),
  route({
    id: 'getLiveParticipant',
    method: 'GET',
    path: `${LIVE}/participants/{participant}`,
    summary: "Give one participant's newest position, mode and activity",
    access: 'read',
    params: datasetPath.extend({ participant: text }),
    response: liveParticipant,
    handle: (context, { live, params }) => live.view.find(context, params.dataset, params.participant),
  }),
];
