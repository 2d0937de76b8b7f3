import { cluster } from '../../jobs/clusters/cluster.ts';
import { sampleForPlot } from '../../jobs/clusters/speed-sample.ts';
import { type Route, route } from '../route.ts';
import { clusterRequest, clusterSummary, speedSample, speedSampleRequest } from '../schemas/clusters.ts';
import { datasetPath } from '../schemas/common.ts';

export const CLUSTER_ROUTES: readonly Route[] = [
  route({
    id: 'findClusters',
    method: 'POST',
    path: '/datasets/{dataset}/clusters',
    summary: 'Cluster speeds and static points by k-means, and compare with the rules. Stores nothing',
    access: 'read',
    isLong: true,
    params: datasetPath,
    body: clusterRequest,
    response: clusterSummary,
    handle: (context, { params, body }) => cluster(context, { ...params, ...body }),
  }),
];

export const CLUSTER_PAGE_ROUTES: readonly Route[] = [
  route({
    id: 'sampleSpeeds',
    method: 'POST',
    path: '/datasets/{dataset}/speed-samples',
    summary: "Draw a seeded sample of the classified points' speeds, with its clusters if asked. Stores nothing",
    access: 'read',
    isLong: true,
    params: datasetPath,
    body: speedSampleRequest,
    response: speedSample,
    handle: (context, { params, body }) => sampleForPlot(context, { ...params, ...body }),
  }),
];
