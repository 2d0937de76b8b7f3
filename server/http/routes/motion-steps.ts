import { countDatasetSteps } from '../../jobs/motion/steps/dataset-steps.ts';
import { type Route, route } from '../route.ts';
import { datasetPath } from '../schemas/common.ts';
import { stepSummary } from '../schemas/motion-steps.ts';
import { trackChoice } from '../schemas/track-choice.ts';

export const MOTION_STEP_ROUTES: readonly Route[] = [
  route({
    id: 'countSteps',
    method: 'POST',
    path: '/datasets/{dataset}/motion/step-counts',
    summary: "Count each participant's steps from their motion data. Stores nothing",
    access: 'read',
    isLong: true,
    params: datasetPath,
    body: trackChoice,
    response: stepSummary,
    handle: (context, { params, body }) => countDatasetSteps(context, { ...params, ...body }),
  }),
];
