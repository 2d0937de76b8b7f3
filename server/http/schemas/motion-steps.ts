import { z } from 'zod';
import { count, notices } from './common.ts';

const stepTotals = z.object({
  steps: count,
  recordedS: z.number().describe('The time in which steps could be counted.'),
  walkingS: z.number().describe('Running and stairs too.'),
  cadence: z.number().nullable().describe('Steps a minute while walking.'),
  rateHz: z.number().nullable().describe('Samples a second, over the recorded time.'),
});

export const stepSummary = stepTotals
  .extend({ participants: z.array(stepTotals.extend({ participant: z.string() })), notices })
  .describe('The totals of all the chosen participants, and of each who has an accelerometer.')
  .meta({ id: 'StepSummary' });
