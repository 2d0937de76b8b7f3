import { z } from 'zod';
import { previewDiary, previewRules } from '../../jobs/method/preview.ts';
import { type Route, route } from '../route.ts';
import { datasetPath, text } from '../schemas/common.ts';
import { givenRuleParameters } from '../schemas/parameters.ts';
import { diaryPreview, rulesPreview } from '../schemas/previews.ts';
import { diaryRequest } from '../schemas/runs.ts';

export const PREVIEW_ROUTES: readonly Route[] = [
  route({
    id: 'previewRules',
    method: 'POST',
    path: '/datasets/{dataset}/previews/rules',
    summary: 'Try thresholds of the rules on one participant. Stores nothing',
    access: 'read',
    params: datasetPath,
    body: z.strictObject({ participant: text, parameters: givenRuleParameters.optional() }),
    response: rulesPreview,
    handle: (context, { params, body }) => previewRules(context, { ...params, ...body }),
  }),
  route({
    id: 'previewDiary',
    method: 'POST',
    path: '/datasets/{dataset}/previews/diary',
    summary: 'Try thresholds or a model of the diary on one participant. Stores nothing',
    // It names a model, and models belong to no one dataset.
    access: 'manage',
    params: datasetPath,
    body: z.strictObject({ participant: text, parameters: diaryRequest.optional() }),
    response: diaryPreview,
    handle: (context, { params, body }) => previewDiary(context, { ...params, ...body }),
  }),
];
