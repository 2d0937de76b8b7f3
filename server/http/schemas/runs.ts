import { z } from 'zod';
import { type Answer, count, notices, text, total } from './common.ts';
import { diaryParameters, givenDiaryParameters, ruleParameters } from './parameters.ts';

export const funnel = z
  .object({
    participants: count,
    participantsWithoutSteps: count.describe('For these, modes were decided by ground speed alone.'),
    participantsWithMotionSteps: count.describe('For these, steps were counted from their accelerometers.'),
    points: count,
    thinned: count,
    firstPoint: count,
    tooSoon: count,
    tooLate: count,
    noPosition: count,
    noSteps: count,
    badStepSpeed: count,
    tooFast: count,
    classified: count.describe('The points that none of the filters above dropped.'),
    classifiedWithMotionSteps: count.describe('Those of them whose steps were counted from an accelerometer.'),
    walking: count,
    transit: count,
    activityPoints: count,
    cleaned: count.describe('The transit points and the activity points.'),
  })
  .describe('Points in, points lost to each filter, and what the rest became.')
  .meta({ id: 'Funnel' });
export type Funnel = Answer<typeof funnel>;

export const diaryCounts = z
  .object({
    participants: count,
    participantsWithHome: count,
    points: count,
    outliers: count,
    stays: count,
    places: count,
    trips: count,
    legs: count,
    loneLegs: count.describe('Legs of a single position, between two gaps.'),
    walkLegs: count,
    walkMetres: z.number(),
    bikeLegs: count,
    bikeMetres: z.number(),
    busLegs: count,
    busMetres: z.number(),
    carLegs: count,
    carMetres: z.number(),
    railLegs: count,
    railMetres: z.number(),
    airLegs: count,
    airMetres: z.number(),
  })
  .meta({ id: 'DiaryCounts' });
export type DiaryCounts = Answer<typeof diaryCounts>;

const diaryRunParameters = diaryParameters
  .extend({
    timeZone: z.string(),
    model: z.string(),
    modelDigest: z.string().describe('Tells one version of the model from the next.'),
  })
  .meta({ id: 'DiaryRunParameters' });

export const diaryRequest = givenDiaryParameters.extend({
  model: text.optional().describe('The model that detects modes. Default: the one that ships.'),
});

const activityCounts = z
  .object({
    participants: count,
    samples: count.describe("Of each participant's main accelerometer."),
    labelled: count,
    stretches: count,
    unlabelledStretches: count,
    otherGravity: count,
    otherDevice: count,
    tooSlow: count,
    otherRate: count,
    implausible: count,
    tooShort: count,
  })
  .describe('Samples in, those that got a label, and those that got none for each reason.')
  .meta({ id: 'ActivityCounts' });

const activityRunParameters = diaryRunParameters.pick({ model: true, modelDigest: true });

export const activitiesRequest = z.strictObject({
  model: text.optional().describe('The model that detects activities. Default: the one that ships.'),
});

const finishedRun = z.object({
  run: count,
  participantsAnalysed: count.describe("The others' tracks had not changed since a run with the same parameters."),
  notices,
});
export const rulesSummary = finishedRun.extend({ parameters: ruleParameters, funnel });
export const diarySummary = finishedRun.extend({ parameters: diaryRunParameters, counts: diaryCounts });
export const activitiesSummary = finishedRun.extend({ parameters: activityRunParameters, counts: activityCounts });

const losses = z
  .array(z.object({ filter: funnel.keyof(), points: count, cause: z.string() }))
  .describe('What each filter dropped, in words.');

const standingRun = z.object({
  run: count,
  isStale: z.boolean().describe('Whether data has been imported since.'),
  notices,
});
export const latestRuns = z.object({
  rules: standingRun.extend({ parameters: ruleParameters, funnel, losses }).nullable(),
  diary: standingRun.extend({ parameters: diaryRunParameters, counts: diaryCounts }).nullable(),
  activities: standingRun.extend({ parameters: activityRunParameters, counts: activityCounts }).nullable(),
});
export type LatestRuns = Answer<typeof latestRuns>;

export const runList = z.object({
  runs: z.array(
    z.object({
      id: count,
      dataset: z.string(),
      method: z.string().describe('"rules", "diary" or "activities".'),
      status: z.enum(['running', 'done', 'failed', 'cancelled', 'interrupted']),
      startMs: z.number(),
      endMs: z.number().nullable(),
      partitions: count.describe('While it is running.'),
      partitionsDone: count,
      error: z.string().nullable(),
      parameters: z.record(z.string(), z.union([z.number(), z.boolean(), z.string()])),
    }),
  ),
  total,
});
export type RunList = Answer<typeof runList>;
