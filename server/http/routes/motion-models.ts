import { UserError } from '../../core/errors.ts';
import { ACTIVITY_MODELS, findModelInUse, listActivityModels } from '../../jobs/motion/models/activity-models.ts';
import { evaluateActivities } from '../../jobs/motion/models/evaluate.ts';
import { latestActivity as findLatestActivity } from '../../jobs/motion/models/latest-activity.ts';
import { trainActivities } from '../../jobs/motion/models/train.ts';
import { type Route, route } from '../route.ts';
import { datasetPath } from '../schemas/common.ts';
import {
  latestActivity,
  latestActivityQuery,
  motionEvaluateRequest,
  motionEvaluation,
  motionModelInUse,
  motionModelList,
  motionTrainingSummary,
  motionTrainRequest,
} from '../schemas/motion-models.ts';
import { modelFileRoutes } from './model-files.ts';

export const MOTION_MODEL_ROUTES: readonly Route[] = [
  route({
    id: 'listMotionModels',
    method: 'GET',
    path: '/motion-models',
    summary: 'List the models of activities, which all datasets share',
    access: 'manage',
    response: motionModelList,
    handle: async (context) => ({ models: await listActivityModels(context) }),
  }),
  ...modelFileRoutes(ACTIVITY_MODELS, '/motion-models', 'MotionModel'),
  route({
    id: 'getLatestActivity',
    method: 'GET',
    path: '/datasets/{dataset}/motion/latest-activity',
    summary: "Label a participant's newest samples. Stores nothing",
    access: 'read',
    params: datasetPath,
    query: latestActivityQuery,
    response: latestActivity,
    handle(context, { params, query, caller }) {
      // Models belong to no one dataset, and their labels are those of the dataset that they learned from.
      if (query.model !== undefined && caller?.role !== 'manage')
        throw new UserError('forbidden', 'Only a manager may name a model.');
      return findLatestActivity(context, { ...params, ...query });
    },
  }),
  route({
    id: 'trainMotionModel',
    method: 'POST',
    path: '/datasets/{dataset}/motion/trainings',
    summary: "Train a model of activities on a dataset's labelled samples",
    access: 'manage',
    isLong: true,
    params: datasetPath,
    body: motionTrainRequest,
    response: motionTrainingSummary,
    handle: (context, { params, body }) => trainActivities(context, { ...params, ...body }),
  }),
  route({
    id: 'evaluateMotionModel',
    method: 'POST',
    path: '/datasets/{dataset}/motion/evaluations',
    summary: "Score detected activities against a dataset's labels. Stores nothing",
    access: 'manage',
    isLong: true,
    params: datasetPath,
    body: motionEvaluateRequest,
    response: motionEvaluation,
    handle: (context, { params, body }) => evaluateActivities(context, { ...params, ...body }),
  }),
];

export const MOTION_MODEL_PAGE_ROUTES: readonly Route[] = [
  route({
    id: 'getMotionModelInUse',
    method: 'GET',
    path: '/datasets/{dataset}/motion/model',
    summary: "Describe the model that gave a dataset's activities, with its scores",
    access: 'read',
    params: datasetPath,
    response: motionModelInUse,
    handle: async (context, { params }) => ({ model: await findModelInUse(context, params.dataset) }),
  }),
];
