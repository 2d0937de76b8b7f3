import { buildCohort } from '../../jobs/cohort/build-cohort.ts';
import { viewCohort, viewCoverage, viewFlows, viewTile } from '../../jobs/cohort/view-cohort.ts';
import { type Route, route } from '../route.ts';
import { cohort, coverageList, coverageQuery, flowList, flowQuery, tilePath, tileQuery } from '../schemas/cohort.ts';
import { datasetPath, nothing } from '../schemas/common.ts';

const BUILD = 'buildCohort';
const TILE_TYPE = 'application/octet-stream';

export const COHORT_ROUTES: readonly Route[] = [
  route({
    id: 'getCohort',
    method: 'GET',
    path: '/datasets/{dataset}/cohort',
    summary: "Read the cohort's totals by mode and hour, and whether they are up to date",
    access: 'read',
    params: datasetPath,
    response: cohort,
    handle: async (context, { params, operations }) => ({
      build: operations.list(params.dataset).find(({ kind, status }) => kind === BUILD && status === 'running'),
      ...(await viewCohort(context, params.dataset)),
    }),
  }),
  route({
    id: BUILD,
    method: 'POST',
    path: '/datasets/{dataset}/cohort',
    summary: "Bring the cohort's totals, tiles, flows and coverage up to date",
    access: 'read',
    isLong: true,
    params: datasetPath,
    response: nothing,
    handle: (context, { params }) => buildCohort(context, params.dataset).then(() => ({})),
  }),
  route({
    id: 'listCohortFlows',
    method: 'GET',
    path: '/datasets/{dataset}/cohort/flows',
    summary: 'List the largest flows of trips between grid cells',
    access: 'read',
    params: datasetPath,
    query: flowQuery,
    response: flowList,
    handle: (context, { params, query: { mode, ...choice } }) =>
      viewFlows(context, params.dataset, { ...choice, modes: mode }),
  }),
  route({
    id: 'listCohortParticipants',
    method: 'GET',
    path: '/datasets/{dataset}/cohort/participants',
    summary: 'List participants with their coverage and travel, in any order',
    access: 'read',
    params: datasetPath,
    query: coverageQuery,
    response: coverageList,
    handle: (context, { params, query }) => viewCoverage(context, params.dataset, query),
  }),
  route({
    id: 'getTile',
    method: 'GET',
    path: '/datasets/{dataset}/tiles/{z}/{x}/{y}',
    summary: 'Read the density of travel by mode in a Web Mercator tile, in the format that docs/cohort.md gives',
    access: 'read',
    params: tilePath,
    query: tileQuery,
    response: { contentTypes: [TILE_TYPE] },
    handle: async (context, { params, query, reply }) => {
      const records = await viewTile(context, params.dataset, query.method, params);
      reply.type(TILE_TYPE).send(records);
    },
  }),
];
