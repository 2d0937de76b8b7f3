/**
 * What phone apps send. The fields of a fix are open to any value: a bad one is kept among the rejects, since an app
 * that is refused would send it again for ever.
 */
import { z } from 'zod';
import { text } from './common.ts';

const participant = text.optional().describe("Comes before the app's own id. Ignored with a token to send.");
export const senderQuery = z.object({ participant });

const field = (description: string): z.ZodOptional<z.ZodUnknown> => z.unknown().optional().describe(description);

const MAX_FIXES = 10_000;

export const ownTracksQuery = z.object({ participant, u: text.optional().describe('The user, as in `X-Limit-U`.') });
export const ownTracksBody = z.union([
  z.looseObject({
    _type: field('Only `location` adds a point.'),
    tst: field('Seconds since 1970.'),
    lat: field('Degrees.'),
    lon: field('Degrees.'),
    acc: field('Metres.'),
  }),
  z.array(z.unknown()).max(MAX_FIXES),
]);
export const ownTracksReply = z.array(z.object({})).describe('Always empty: there is nothing for the app to show.');

const parameter = (description: string): z.ZodOptional<typeof text> => text.optional().describe(description);

export const osmAndQuery = z.object({
  participant,
  id: parameter("The device's id."),
  deviceid: parameter('The same as `id`.'),
  timestamp: parameter('Seconds or milliseconds since 1970, or ISO 8601. By default the time of arrival.'),
  time: parameter('The same as `timestamp`.'),
  lat: parameter('Degrees.'),
  latitude: parameter('The same as `lat`.'),
  lon: parameter('Degrees.'),
  longitude: parameter('The same as `lon`.'),
  location: parameter('Both at once: `lat,lon`.'),
  accuracy: parameter('Metres.'),
  acc: parameter('The same as `accuracy`.'),
  valid: parameter('With `false` or `0`, the fix is kept among the rejects.'),
});
export const osmAndBody = z
  .looseObject({
    device_id: field("The device's id."),
    location: field('`{timestamp, coords: {latitude, longitude, accuracy}}`, or a list of up to 10,000 of those.'),
  })
  .refine(({ location }) => !Array.isArray(location) || location.length <= MAX_FIXES, {
    path: ['location'],
    message: `must have at most ${MAX_FIXES} items`,
  })
  .describe("Traccar Client's JSON, or the fields of the query as a form or as JSON.");

export const sensorLoggerQuery = z.object({
  participant,
  signs: z.enum(['android', 'ios']).optional().describe("Of accelerations. By default, those of the phone's system."),
});
export const sensorLoggerBody = z.looseObject({
  deviceId: text.optional(),
  payload: z
    .array(z.unknown())
    .max(100_000)
    .describe('Readings as `{name, time, values}`, with nanoseconds since 1970.'),
});

export const acceleration = z.looseObject({
  timestamp: z.number().min(0).max(1e13).describe('Milliseconds since 1970.'),
  x: z.number().min(-1e6).max(1e6).describe('In m/s², with gravity.'),
  y: z.number().min(-1e6).max(1e6),
  z: z.number().min(-1e6).max(1e6),
});
export const trainingAcceleration = z.looseObject({
  userID: text.optional(),
  activity: text.describe('The true activity.'),
  acceleration,
});
