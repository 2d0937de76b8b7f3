import { z } from 'zod';
import { LEG_MODES, PURPOSES } from '../../analysis/diary/diary.ts';
import { type Answer, count, notices } from './common.ts';

export const legMode = z.enum(LEG_MODES).meta({ id: 'LegMode' });
const position = { lat: z.number(), lon: z.number() };
const episode = { id: z.string(), startMs: z.number(), endMs: z.number() };
const purpose = z.enum(PURPOSES).nullable().describe('`work` is school or work.');

export const trackDays = z.object({
  days: z.array(
    z.object({ day: z.string(), trips: count.nullable().describe('Those that start that day; null with no diary.') }),
  ),
});
export type TrackDays = Answer<typeof trackDays>;

const stay = z.object({ ...episode, ...position, purpose });
export type TrackStay = Answer<typeof stay>;

const leg = z.object({
  ...episode,
  mode: legMode.describe('The correction, or else the detected mode.'),
  detectedMode: legMode,
  confidence: z.number().describe('Of the detected mode, from 0 to 1.'),
  distanceM: z.number(),
  isCorrected: z.boolean(),
});
export type TrackLeg = Answer<typeof leg>;

const numbers = z.array(z.number());
const speeds = z.array(z.number().nullable());
const flags = z.array(z.boolean());
const outcomes = z.array(z.enum(['walking', 'transit', 'dropped']).nullable());
const outcomeCounts = z.object({ walking: count, transit: count, dropped: count });

export const track = z.object({
  counts: z
    .object({
      points: count,
      positions: count.describe('The points that have a position.'),
      activityPoints: count,
      smoothed: outcomeCounts,
      unsmoothed: outcomeCounts,
    })
    .describe('Of all points of the period, drawn or not.'),
  points: z
    .object({
      timeMs: numbers,
      nth: numbers.describe('Tells points of equal time apart, from 0.'),
      lat: numbers,
      lon: numbers,
      groundSpeed: speeds.describe('In m/s: that of the rules, or where they measured none, from the position before.'),
      stepSpeed: speeds.describe('In steps/s.'),
      smoothed: outcomes.describe('What the rules made of the point; null if they did not look at it.'),
      unsmoothed: outcomes.describe('The same before smoothing.'),
      isActivityPoint: flags,
      isOutlier: flags,
      isAfterGap: flags.describe('Whether over five minutes with no position lie between it and the point before.'),
    })
    .describe('The points that have a position, as columns in time order. Thinned if there are very many.'),
  diary: z
    .object({
      stays: z.array(stay),
      legs: z.array(leg),
      places: z.array(z.object({ id: z.string(), ...position, purpose })).describe('Those that have a purpose.'),
    })
    .nullable()
    .describe('What reaches into the period; null if no diary has been made.'),
  ruleNotices: notices,
  isStale: z.boolean().describe('Whether an import has changed these points since a method last ran.'),
});
export type Track = Answer<typeof track>;

const sentences = z.array(z.string()).describe('Sentences; none if the method has not seen the point.');
export const pointReasons = z.object({ rules: sentences, diary: sentences });
export type PointReasons = Answer<typeof pointReasons>;

export const correctedLeg = z
  .object({ leg: z.string(), mode: legMode, detectedMode: legMode })
  .meta({ id: 'CorrectedLeg' });
export type CorrectedLeg = Answer<typeof correctedLeg>;
