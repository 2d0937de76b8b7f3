import { z } from 'zod';
import { mayCall } from '../../core/caller.ts';
import { listDatasets, listParticipants, setDatasetZone } from '../../jobs/datasets.ts';
import { eraseDataset } from '../../jobs/privacy/erase-dataset.ts';
import { type Route, route } from '../route.ts';
import { datasetPath, nothing, text } from '../schemas/common.ts';
import { datasetList, participantList, participantQuery } from '../schemas/datasets.ts';

export const DATASET_ROUTES: readonly Route[] = [
  route({
    id: 'listDatasets',
    method: 'GET',
    path: '/datasets',
    summary: 'List the datasets',
    access: 'read',
    response: datasetList,
    handle: async (context, { caller }) => ({
      datasets: (await listDatasets(context)).filter(({ name }) => mayCall(caller, 'read', name)),
    }),
  }),
  route({
    id: 'changeDataset',
    method: 'PATCH',
    path: '/datasets/{dataset}',
    summary: 'Change the zone that the days and clock times of a dataset follow',
    access: 'manage',
    params: datasetPath,
    body: z.strictObject({ timeZone: text }),
    response: nothing,
    handle: (context, { params, body }) => setDatasetZone(context, params.dataset, body.timeZone).then(() => ({})),
  }),
  route({
    id: 'deleteDataset',
    method: 'DELETE',
    path: '/datasets/{dataset}',
    summary: 'Delete a dataset with all that it holds, and revoke its tokens',
    access: 'manage',
    params: datasetPath,
    response: nothing,
    async handle(context, { params, gate, operations, live }) {
      await eraseDataset(context, params.dataset);
      operations.forget(params.dataset);
      live.view.forget();
      gate.keyring.expire();
      return {};
    },
  }),
  route({
    id: 'listParticipants',
    method: 'GET',
    path: '/datasets/{dataset}/participants',
    summary: 'List participants in order of id',
    access: 'read',
    params: datasetPath,
    query: participantQuery,
    response: participantList,
    handle: (context, { params, query }) => listParticipants(context, params.dataset, query),
  }),
];
