import type { Command } from 'commander';
import { counted, formatCount, formatPercent, quoted } from '../../core/wording.ts';
import {
  type ClusterRequest,
  type ClusterSummary,
  cluster,
  type ParticipantClusters,
  type SpeedGroup,
} from '../../jobs/clusters/cluster.ts';
import { CLUSTER_LIMITS } from '../../jobs/clusters/limits.ts';
import { withContext } from '../command-context.ts';
import {
  addDatasetOptions,
  addParticipantOptions,
  type DatasetFlags,
  type ParticipantFlags,
  wholeNumber,
} from '../options.ts';
import { alignedRows, noticeLines } from '../summaries.ts';

type ClusterFlags = DatasetFlags &
  ParticipantFlags &
  Omit<ClusterRequest, 'k' | 'staticK'> & { readonly clusters: number; readonly staticClusters?: number };

function speedLines({ hasSteps, points, sampled, walkingShare, clusterings }: SpeedGroup): string[] {
  const rows = clusterings.flatMap(({ features, isStandardised, silhouette, agreement, clusters }) =>
    clusters.map((found, index) => [
      ...[
        features.join(', '),
        isStandardised ? 'yes' : 'no',
        silhouette?.toFixed(3) ?? '-',
        formatPercent(agreement, 1),
      ].map((cell) => (index === 0 ? cell : '')),
      formatCount(found.points),
      formatPercent(found.walkingShare, 1),
      Object.values(found.centroid)
        .map((value) => value.toFixed(2))
        .join('  '),
    ]),
  );
  return [
    `Speeds of ${formatCount(sampled)} of ${counted(points, 'point')} ${hasSteps ? 'with' : 'without'} steps, ` +
      `${formatPercent(walkingShare, 1)} of them walking by the rules:`,
    ...alignedRows([['features', 'standardised', 'silhouette', 'agreement', 'points', 'walking', 'centroid'], ...rows]),
    '',
  ];
}

function staticLines(found: ParticipantClusters, nearM: number): string[] {
  const rows = found.clusters.map(({ lat, lon, points, radiusM, nearestActivityPointM }) => [
    lat.toFixed(6),
    lon.toFixed(6),
    ...[points, radiusM, nearestActivityPointM].map((value) => (value === null ? '-' : formatCount(value))),
  ]);
  return [
    `${formatCount(found.sampled)} of ${counted(found.staticPoints, 'static point')} of ${quoted(found.participant)}, ` +
      `silhouette ${found.silhouette?.toFixed(3) ?? 'undefined'}; ${formatCount(found.activityPointsNearCentroid)} of ` +
      `${counted(found.activityPoints, 'activity point')} within ${nearM} m of a centroid:`,
    ...alignedRows([['lat', 'lon', 'points', 'radius (m)', 'nearest activity point (m)'], ...rows]),
    '',
  ];
}

function clusterLines({ speeds, staticPoints, activityDistanceM }: ClusterSummary): string[] {
  const blocks = [...speeds.map(speedLines), ...staticPoints.map((found) => staticLines(found, activityDistanceM))];
  return blocks.flat().slice(0, -1);
}

export function addClusterCommand(program: Command): void {
  const { k, staticK, sample, seed } = CLUSTER_LIMITS;
  const command = program
    .command('cluster')
    .summary('compare the rules with k-means')
    .description('Cluster the speeds and the static points of the last run of the rules, and compare with the rules.')
    .option('--clusters <count>', 'clusters of speeds', wholeNumber(k.min, k.max), k.default)
    .option(
      '--sample <points>',
      'the most points to cluster by speed',
      wholeNumber(sample.min, sample.max),
      sample.default,
    )
    .option(
      '--static-clusters <count>',
      'clusters of static points (default: the best from 2 to 8)',
      wholeNumber(staticK.min, staticK.max),
    )
    .option('--with-time', 'cluster static points by time as well as position')
    .option('--seed <number>', 'the same seed gives the same clusters', wholeNumber(seed.min, seed.max), seed.default);
  addParticipantOptions(addDatasetOptions(command)).action((flags: ClusterFlags) =>
    withContext(async (context) => {
      const summary = await cluster(context, {
        ...flags,
        k: flags.clusters,
        staticK: flags.staticClusters,
        participants: flags.participant,
      });
      context.print(flags.json ? [JSON.stringify(summary, undefined, 2)] : clusterLines(summary));
      if (!flags.json) context.say(noticeLines(summary.notices));
    }),
  );
}
