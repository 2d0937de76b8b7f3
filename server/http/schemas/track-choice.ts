import { z } from 'zod';
import { text } from './common.ts';

export const participantIds = z.array(text).max(10_000);

/** The start of a body that may choose whose tracks count. */
export const trackChoice = z.strictObject({
  participants: participantIds.min(1).optional().describe('Only these participants.'),
  except: participantIds.optional().describe('Not these participants.'),
});
