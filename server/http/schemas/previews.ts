import { z } from 'zod';
import { OUTCOMES } from '../../analysis/rules/outcome.ts';
import { type Answer, count, notices } from './common.ts';
import { diaryCounts, funnel } from './runs.ts';

const outcome = z.enum(OUTCOMES);
export type Outcome = Answer<typeof outcome>;

const positions = z.object({ lat: z.array(z.number()), lon: z.array(z.number()) });

export const rulesPreview = z.object({
  before: funnel.describe("Under the last run's thresholds, or the defaults if there was no run."),
  after: funnel,
  changes: z.array(z.object({ from: outcome, to: outcome, points: count })).describe('The commonest first.'),
  changed: positions.extend({ to: z.array(outcome) }).describe('Points that would change, thinned to 5,000.'),
  unchanged: positions.describe('The other points, thinned to 5,000.'),
  notices,
});
export type RulesPreview = Answer<typeof rulesPreview>;

export const diaryPreview = z.object({
  before: diaryCounts.describe('Of the stored diary, by detected modes. All 0 if there is none.'),
  after: diaryCounts,
  notices,
});
export type DiaryPreview = Answer<typeof diaryPreview>;
