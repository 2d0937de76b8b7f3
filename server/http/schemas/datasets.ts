import { z } from 'zod';
import { type Answer, count } from './common.ts';

export const datasetList = z.object({
  datasets: z.array(
    z.object({
      name: z.string(),
      participants: count,
      points: count,
      samples: count.describe('Of motion data.'),
      timeZone: z.string().describe("The IANA zone that the study's days and clock times follow."),
      analysed: z.boolean().describe('Whether a complete run of the rules exists.'),
      hasDiaries: z.boolean().describe('Whether a complete diary run exists.'),
    }),
  ),
});
export type DatasetList = Answer<typeof datasetList>;
export type Dataset = DatasetList['datasets'][number];

export const participantList = z.object({
  participants: z.array(z.object({ id: z.string(), points: count, firstTimeMs: z.number(), lastTimeMs: z.number() })),
  total: count.describe('How many participants match the search, on all pages.'),
});
export type ParticipantList = Answer<typeof participantList>;
export type Participant = ParticipantList['participants'][number];
