/** Thread tasks that load ml-kmeans when they are first called, so that no other job pays for it. */
import type { AssignedClustering, SpeedTask } from '../../analysis/clusters/speed-clusters.ts';
import type { StaticClustering, StaticTask } from '../../analysis/clusters/static-clusters.ts';

export async function clusterSpeeds(task: SpeedTask): Promise<AssignedClustering> {
  return (await import('../../analysis/clusters/speed-clusters.ts')).clusterSpeeds(task);
}

export async function clusterStaticPoints(task: StaticTask): Promise<StaticClustering> {
  return (await import('../../analysis/clusters/static-clusters.ts')).clusterStaticPoints(task);
}
