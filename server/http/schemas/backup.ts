import { z } from 'zod';

export const restoreQuery = z.object({
  replace: z.stringbool().optional().describe('Lose all that the database holds now, tokens included.'),
});

export const restoreResult = z.object({
  createdAtMs: z.number().describe('When the backup was made.'),
  datasets: z.array(z.string()).describe('Their names.'),
});
