import { z } from 'zod';
import { DEVICE_TYPES, SENSORS } from '../../core/motion.ts';
import { type Answer, count } from './common.ts';

const numbers = z.array(z.number());
const period = z.object({ startMs: z.number(), endMs: z.number() });
const total = z.object({ activity: z.string(), durationS: z.number() });

export const streamList = z.object({
  streams: z.array(
    z.object({
      id: count,
      sensor: z.enum(SENSORS),
      deviceType: z.enum(DEVICE_TYPES),
      deviceModel: z.string().describe('Empty if unknown.'),
      device: z.string().describe('Empty if unknown.'),
      hasGravity: z.boolean(),
      isMain: z.boolean().describe("Whether it is the accelerometer that the participant's activities come from."),
      samples: count,
      firstMs: z.number().describe('Since 1970 if the file says so, else since any moment.'),
      lastMs: z.number(),
    }),
  ),
});
export type StreamList = Answer<typeof streamList>;
export type Stream = StreamList['streams'][number];

export const streamOutline = z.object({
  rateHz: z.number().nullable().describe('The mean within recordings.'),
  recordedS: z.number(),
  recordings: z.array(period).describe('Stretches without a gap. Beyond 1,000, only the longest gaps part them.'),
  liveliestMs: z.number().describe('The strongest moment of the recording with the most movement.'),
  labels: z.array(total).describe('The 100 longest true activities, longest first.'),
});
export type StreamOutline = Answer<typeof streamOutline>;

const envelope = z.object({ min: numbers, max: numbers });

export const signal = z
  .object({
    startMs: numbers.describe("The time of the bucket's first sample."),
    endMs: numbers.describe('The time of its last.'),
    isAfterGap: z.array(z.boolean()),
    x: envelope,
    y: envelope,
    z: envelope,
    labels: z.array(period.extend({ activity: z.string() })).describe('True activities, to the nearest bucket.'),
  })
  .describe(
    'Columns with a row for each bucket that holds samples. Beyond a million samples, runs of up to 512 stay in one bucket.',
  );
export type Signal = Answer<typeof signal>;

export const activityTimeline = z.object({
  stretches: z
    .array(period.extend({ activity: z.string(), confidence: z.number() }))
    .describe('In time order. Beyond 4,000, the longest of some neighbours stands for them all.'),
  totals: z.array(total).describe('Of all stretches in the period.'),
});
export type ActivityTimeline = Answer<typeof activityTimeline>;
