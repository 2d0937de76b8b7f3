import { z } from 'zod';
import { type Answer, count, paging, search, total } from './common.ts';

export const datasetList = z.object({
  datasets: z.array(
    z.object({
      name: z.string(),
      participants: count,
      points: count,
      samples: count.describe('Of motion data.'),
      timeZone: z.string().describe("The IANA zone that the study's days and clock times follow."),
      hasRules: z.boolean().describe('Whether a complete run of the rules exists.'),
      hasDiaries: z.boolean().describe('Whether a complete diary run exists.'),
    }),
  ),
});
export type DatasetList = Answer<typeof datasetList>;
export type Dataset = DatasetList['datasets'][number];

export const participantQuery = paging.extend({
  search,
  has: z.enum(['points', 'samples']).optional().describe('Only those with data of this kind.'),
});

export const participantList = z.object({
  participants: z.array(
    z.object({
      id: z.string(),
      points: count,
      samples: count.describe('Of motion data.'),
      firstMs: z.number().nullable().describe('The time of the first point. Null with no points.'),
      lastMs: z.number().nullable(),
    }),
  ),
  total,
});
export type ParticipantList = Answer<typeof participantList>;
export type Participant = ParticipantList['participants'][number];
