import { z } from 'zod';
import { type Answer, count } from './common.ts';

export const erasure = z.object({
  points: count,
  samples: count.describe('Of motion data.'),
  rejects: count,
  tokens: count.describe("The participant's tokens for sending."),
  rejectsLeft: count.describe('Rejects of the dataset that do not name the participant.'),
  models: z.array(z.string()).describe('Models trained on the dataset, which keep what they have learned.'),
  notices: z.array(z.string()).describe('What remains, as sentences.'),
});
export type Erasure = Answer<typeof erasure>;
