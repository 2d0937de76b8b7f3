import { z } from 'zod';
import { type Answer, count, notices } from './common.ts';

export const uploadResult = z.object({
  pointsAdded: count,
  repeats: count,
  rejects: count,
  participants: count,
  firstParticipant: z.string(),
  notices,
});
export type UploadResult = Answer<typeof uploadResult>;
