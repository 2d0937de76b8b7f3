import { z } from 'zod';
import { eraseParticipants } from '../../jobs/privacy/erase.ts';
import { type Route, route } from '../route.ts';
import { datasetPath, text } from '../schemas/common.ts';
import { erasure } from '../schemas/privacy.ts';

export const PRIVACY_ROUTES: readonly Route[] = [
  route({
    id: 'eraseParticipant',
    method: 'DELETE',
    path: '/datasets/{dataset}/participants/{participant}',
    summary: 'Erase a participant with all that was derived from them',
    access: 'manage',
    isLong: true,
    params: datasetPath.extend({ participant: text }),
    query: z.object({
      allRejects: z
        .stringbool()
        .optional()
        .describe("Erases all of the dataset's rejects, not only those that name them."),
      rewrite: z
        .stringbool()
        .optional()
        .describe('Copies the tables to new files without deleted rows. Other requests wait meanwhile.'),
    }),
    response: erasure,
    async handle(context, { params: { dataset, participant }, query, operations, live }) {
      const erased = await eraseParticipants(context, { ...query, dataset, participants: [participant] });
      operations.forget(dataset);
      live.view.forget();
      return erased;
    },
  }),
];
