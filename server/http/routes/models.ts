import { evaluate } from '../../jobs/models/evaluate.ts';
import { findLabelSources } from '../../jobs/models/labelled-study.ts';
import { deleteModel, listModels, loadModelBytes, modelFileBytes } from '../../jobs/models/models.ts';
import { train } from '../../jobs/models/train.ts';
import { sendDownload } from '../download.ts';
import { type Route, route } from '../route.ts';
import { datasetPath, nothing } from '../schemas/common.ts';
import {
  evaluateRequest,
  evaluation,
  labelSources,
  loadedModel,
  modelList,
  modelPath,
  trainingSummary,
  trainRequest,
} from '../schemas/models.ts';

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
  route({
    id: 'downloadModel',
    method: 'GET',
    path: '/models/{model}',
    summary: 'Download a model as a file, which holds no position, time or participant',
    access: 'manage',
    params: modelPath,
    response: { contentTypes: ['application/json'] },
    handle: (context, { params, reply }) =>
      sendDownload(
        reply,
        { contentType: 'application/json', nameParts: [params.model], extension: 'json' },
        async (send) => send(await modelFileBytes(context, params.model)),
      ),
  }),
  route({
    id: 'uploadModel',
    method: 'PUT',
    path: '/models/{model}',
    summary: 'Store the model that a file holds, in place of any of that name',
    access: 'manage',
    params: modelPath,
    isUpload: true,
    response: loadedModel,
    async handle(context, { params, request }) {
      // The connection must outlive a file that is refused, to carry the reason back.
      const bytes = request.raw.iterator({ destroyOnReturn: false });
      return { isReplacement: await loadModelBytes(context, bytes, params.model) };
    },
  }),
  route({
    id: 'deleteModel',
    method: 'DELETE',
    path: '/models/{model}',
    summary: 'Delete a model. The results that it gave stay',
    access: 'manage',
    params: modelPath,
    response: nothing,
    handle: (context, { params }) => deleteModel(context, params.model).then(() => ({})),
  }),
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
