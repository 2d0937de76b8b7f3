import { z } from 'zod';
import { correctLeg } from '../../jobs/diary/correct.ts';
import { type Route, route } from '../route.ts';
import { datasetPath, text } from '../schemas/common.ts';
import { correctedLeg, legMode } from '../schemas/tracks.ts';

const legPath = datasetPath.extend({ leg: text.describe("A leg's id, such as 500001-L12.") });

export const CORRECTION_ROUTES: readonly Route[] = [
  route({
    id: 'correctLeg',
    method: 'PUT',
    path: '/datasets/{dataset}/legs/{leg}/correction',
    summary: "Set a leg's mode",
    access: 'manage',
    params: legPath,
    body: z.strictObject({ mode: legMode }),
    response: correctedLeg,
    handle: (context, { params, body }) => correctLeg(context, params.dataset, params.leg, body.mode),
  }),
  route({
    id: 'undoCorrection',
    method: 'DELETE',
    path: '/datasets/{dataset}/legs/{leg}/correction',
    summary: "Go back to a leg's detected mode",
    access: 'manage',
    params: legPath,
    response: correctedLeg,
    handle: (context, { params }) => correctLeg(context, params.dataset, params.leg, null),
  }),
];
