import { evaluate } from '../../jobs/models/evaluate.ts';
import { findLabelSources } from '../../jobs/models/labelled-study.ts';
import { MODE_MODELS } from '../../jobs/models/load-model.ts';
import { listModels } from '../../jobs/models/models.ts';
import { train } from '../../jobs/models/train.ts';
import { type Route, route } from '../route.ts';
import { datasetPath } from '../schemas/common.ts';
import {
  evaluateRequest,
  evaluation,
  labelSources,
  modelList,
  trainingSummary,
  trainRequest,
} from '../schemas/models.ts';
import { modelFileRoutes } from './model-files.ts';

export const MODEL_ROUTES: readonly Route[] = [
  route({
    id: 'listModels',
    method: 'GET',
    path: '/models',
    summary: 'List the models of travel modes, which all datasets share',
    access: 'manage',
    response: modelList,
    handle: async (context) => ({ models: await listModels(context) }),
  }),
  ...modelFileRoutes(MODE_MODELS, '/models', 'Model'),
  route({
    id: 'trainModel',
    method: 'POST',
    path: '/datasets/{dataset}/trainings',
    summary: "Train a model on a dataset's labels and corrections",
    access: 'manage',
    isLong: true,
    params: datasetPath,
    body: trainRequest,
    response: trainingSummary,
    handle: (context, { params, body }) => train(context, { ...params, ...body }),
  }),
  route({
    id: 'evaluateModel',
    method: 'POST',
    path: '/datasets/{dataset}/evaluations',
    summary: "Score detected modes against a dataset's labels. Stores nothing",
    access: 'manage',
    isLong: true,
    params: datasetPath,
    body: evaluateRequest,
    response: evaluation,
    handle: (context, { params, body }) => evaluate(context, { ...params, ...body }),
  }),
];

export const MODEL_PAGE_ROUTES: readonly Route[] = [
  route({
    id: 'getLabelSources',
    method: 'GET',
    path: '/datasets/{dataset}/label-sources',
    summary: "Say where a dataset's labels come from, if it has any",
    access: 'read',
    params: datasetPath,
    response: labelSources,
    handle: (context, { params }) => findLabelSources(context, params.dataset),
  }),
];
