import { z } from 'zod';
import { type Route, route } from '../route.ts';
import { datasetPath, text } from '../schemas/common.ts';
import { operation, operationList } from '../schemas/operations.ts';

const operationPath = datasetPath.extend({ operation: text });

export const OPERATION_ROUTES: readonly Route[] = [
  route({
    id: 'listOperations',
    method: 'GET',
    path: '/datasets/{dataset}/operations',
    summary: 'List the operations that are under way, or ended in the last hour',
    access: 'manage',
    params: datasetPath,
    response: operationList,
    handle: async (_, { params, operations }) => ({ operations: operations.list(params.dataset) }),
  }),
  route({
    id: 'getOperation',
    method: 'GET',
    path: '/datasets/{dataset}/operations/{operation}',
    summary: "Read an operation's progress, and at last its result",
    access: 'read',
    params: operationPath,
    query: z.object({
      waitMs: z.coerce.number().int().min(0).max(30_000).default(0).describe('How long to wait for it to end.'),
    }),
    response: operation,
    handle: (_, { params, query, caller, operations }) =>
      operations.watch(params.dataset, params.operation, caller, query.waitMs),
  }),
  route({
    id: 'cancelOperation',
    method: 'DELETE',
    path: '/datasets/{dataset}/operations/{operation}',
    summary: 'Cancel an operation. It leaves nothing half-done',
    access: 'read',
    params: operationPath,
    response: operation,
    handle: (_, { params, caller, operations }) => operations.cancel(params.dataset, params.operation, caller),
  }),
];
