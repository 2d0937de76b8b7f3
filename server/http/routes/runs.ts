import { z } from 'zod';
import { DIARY_PARAMETERS } from '../../analysis/diary/parameters.ts';
import { RULE_PARAMETERS } from '../../analysis/rules/parameters.ts';
import { analyseDiary, analyseRules } from '../../jobs/analyse/analyse.ts';
import { analyseActivities } from '../../jobs/analyse/analyse-activities.ts';
import { cancelRun, listRuns } from '../../jobs/analyse/runs.ts';
import { findLatestRuns } from '../../jobs/method/latest-runs.ts';
import { type Route, route } from '../route.ts';
import { datasetPath, nothing, paging, serialId, text } from '../schemas/common.ts';
import { givenRuleParameters, parameterList } from '../schemas/parameters.ts';
import {
  activitiesRequest,
  activitiesSummary,
  diaryRequest,
  diarySummary,
  latestRuns,
  rulesSummary,
  runList,
} from '../schemas/runs.ts';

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
  route({
    id: 'runActivities',
    method: 'POST',
    path: '/datasets/{dataset}/runs/activities',
    summary: "Make the timelines of activities from a dataset's accelerometers",
    access: 'manage',
    isLong: true,
    params: datasetPath,
    body: activitiesRequest,
    response: activitiesSummary,
    handle: (context, { params, body }) => analyseActivities(context, params.dataset, body),
  }),
  route({
    id: 'getLatestRuns',
    method: 'GET',
    path: '/datasets/{dataset}/runs/latest',
    summary: 'Read the last complete run of each method, with its parameters and counts',
    access: 'read',
    params: datasetPath,
    response: latestRuns,
    handle: (context, { params }) => findLatestRuns(context, params.dataset),
  }),
  route({
    id: 'listRuns',
    method: 'GET',
    path: '/runs',
    summary: 'List runs, the newest first',
    access: 'manage',
    query: paging.extend({ dataset: text.optional().describe('Only those of this dataset.') }),
    response: runList,
    async handle(context, { query }) {
      const { runs, total } = await listRuns(context, query.dataset, query);
      const listed = runs.map(({ startedAt, finishedAt, parameters, ...run }) => ({
        ...run,
        startMs: startedAt.getTime(),
        endMs: finishedAt?.getTime() ?? null,
        parameters: { ...parameters },
      }));
      return { runs: listed, total };
    },
  }),
  route({
    id: 'cancelRun',
    method: 'POST',
    path: '/runs/{run}/cancel',
    summary: 'Cancel a run, whoever started it. The results of the run before it stay',
    access: 'manage',
    params: z.object({ run: serialId }),
    response: nothing,
    handle: (context, { params }) => cancelRun(context, params.run).then(() => ({})),
  }),
  route({
    id: 'listParameters',
    method: 'GET',
    path: '/parameters',
    summary: 'List the parameters of both methods, with their units, meanings and defaults',
    access: 'open',
    response: parameterList,
    handle: async () => ({
      rules: Object.entries(RULE_PARAMETERS).map(([name, spec]) => ({ name, ...spec })),
      diary: Object.entries(DIARY_PARAMETERS).map(([name, spec]) => ({ name, ...spec })),
    }),
  }),
];
