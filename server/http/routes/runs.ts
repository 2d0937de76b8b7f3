import { analyseDiary, analyseRules } from '../../jobs/analyse/analyse.ts';
import { type Route, route } from '../route.ts';
import { datasetPath } from '../schemas/common.ts';
import { givenRuleParameters } from '../schemas/parameters.ts';
import { diaryRequest, diarySummary, rulesSummary } from '../schemas/runs.ts';

export const RUN_ROUTES: readonly Route[] = [
  route({
    id: 'runRules',
    method: 'POST',
    path: '/datasets/{dataset}/runs/rules',
    summary: 'Apply the rules to a dataset',
    access: 'manage',
    isLong: true,
    params: datasetPath,
    body: givenRuleParameters,
    response: rulesSummary,
    handle: (context, { params, body }) => analyseRules(context, params.dataset, body),
  }),
  route({
    id: 'runDiary',
    method: 'POST',
    path: '/datasets/{dataset}/runs/diary',
    summary: 'Make the travel diaries of a dataset',
    access: 'manage',
    isLong: true,
    params: datasetPath,
    body: diaryRequest,
    response: diarySummary,
    handle: (context, { params, body }) => analyseDiary(context, params.dataset, body),
  }),
];
