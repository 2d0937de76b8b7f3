import { z } from 'zod';

export const restoreQuery = z.object({
  replace: z.stringbool().optional().describe('Lose all that the database holds now, tokens included.'),
});

export const restoreResult = z.object({
  createdAt: z.string().describe('When the backup was made, as ISO 8601.'),
  datasets: z.array(z.string()).describe('Their names.'),
});
