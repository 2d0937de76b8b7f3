import { z } from 'zod';
import { type Answer, failure } from './common.ts';

export const operation = z
  .object({
    id: z.string(),
    kind: z.string().describe('The id of the route that started it.'),
    status: z.enum(['running', 'done', 'failed', 'cancelled']),
    stage: z.string().describe('What it is doing, such as "Reading".'),
    share: z.number().nullable().describe('How much of the stage is done, from 0 to 1, if that is known.'),
    result: z.unknown().optional().describe('Once it is done: what its route would have answered.'),
    error: failure.optional(),
  })
  .meta({ id: 'Operation' });
export type Operation = Answer<typeof operation>;

export const operationList = z.object({ operations: z.array(operation) });
export type OperationList = Answer<typeof operationList>;
