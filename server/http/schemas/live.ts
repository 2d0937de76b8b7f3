import { z } from 'zod';
import { LEG_MODES } from '../../analysis/diary/diary.ts';
import { SENSORS } from '../../core/motion.ts';
import { EARLIEST_TIME_MS, LATEST_TIME_MS } from '../../formats/cells/numeric-time.ts';
import { PROTOCOLS } from '../../formats/live/protocols.ts';
import { type Answer, count, numeral, paging, text } from './common.ts';

const MAX_RECORDS = 20_000;

const timeMs = z.number().min(EARLIEST_TIME_MS).lt(LATEST_TIME_MS).describe('Milliseconds since 1970, UTC.');
const name = text.max(200);
const axis = z.number().min(-1e6).max(1e6);

export const recording = z.strictObject({
  participant: name.optional().describe("Ignored with a token to send, whose own participant's data this is."),
  device: name.optional().describe("Tells a participant's streams of motion apart."),
  points: z
    .array(
      z.strictObject({
        timeMs,
        lat: z.number().min(-90).max(90),
        lon: z.number().min(-180).max(180),
        accuracyM: z.number().min(0).max(1e8).optional(),
        label: name.optional().describe('The true travel mode.'),
      }),
    )
    .max(MAX_RECORDS)
    .optional(),
  samples: z
    .array(
      z.strictObject({
        timeMs,
        sensor: z.enum(SENSORS).optional().describe('By default the accelerometer.'),
        x: axis.describe("In m/s² with gravity, or rad/s, with Android's signs: at rest face up, z is +9.8."),
        y: axis,
        z: axis,
        label: name.optional().describe('The true activity.'),
      }),
    )
    .max(MAX_RECORDS)
    .optional(),
});
export type Recording = z.input<typeof recording>;

export const receipt = z.object({
  participant: z.string().describe('Whose data it became.'),
  points: count.describe('Received and stored, repeats included.'),
  samples: count,
});
export type Receipt = Answer<typeof receipt>;

export const liveQuery = paging.extend({
  search: text.optional().describe('A part of the id.'),
  limit: numeral(z.int().min(1).max(200)).default(50).describe('The most to list.'),
});

const reason = z.string().nullable().describe('Why there is none, as a sentence.');
const asOfMs = z.number().nullable().describe('The time of the newest data that it rests on.');

export const liveParticipant = z.object({
  id: z.string(),
  lastContactMs: z.number().describe("When data last arrived, by the server's clock."),
  protocol: z.enum(PROTOCOLS).describe('Of that data.'),
  position: z
    .object({ timeMs: z.number(), lat: z.number(), lon: z.number(), accuracyM: z.number().nullable() })
    .nullable()
    .describe('The newest point that was sent.'),
  travel: z
    .object({ mode: z.enum([...LEG_MODES, 'stay']).nullable(), asOfMs, reason })
    .describe("How the participant's diary ends."),
  motion: z
    .object({ activity: z.string().nullable(), confidence: z.number().nullable(), asOfMs, reason })
    .describe('The activity of the newest samples.'),
});
export type LiveParticipant = Answer<typeof liveParticipant>;

export const liveParticipants = z.object({
  participants: z.array(liveParticipant).describe('Those who have sent data, the latest contact first.'),
  total: count.describe('How many match the search, on all pages.'),
  nowMs: z.number().describe("The server's clock."),
});
export type LiveParticipants = Answer<typeof liveParticipants>;
