import type { SpeedClustering } from '../../analysis/clusters/speed-clusters.ts';
import type { StaticClustering } from '../../analysis/clusters/static-clusters.ts';
import { collect, mapAhead } from '../../core/concurrency.ts';
import { UserError } from '../../core/errors.ts';
import { counted, listed, quoted } from '../../core/wording.ts';
import type { ListedTrack } from '../../store/track-list.ts';
import type { Context } from '../context.ts';
import { mapBatches } from '../tracks/track-batches.ts';
import { type Classified, drawSpeeds, type SampledGroup, type SampleRequest, withClassified } from './classified.ts';

export interface ClusterRequest extends SampleRequest {
  readonly k: number;
  /** The clusters of static points; by silhouette if not given. */
  readonly staticK?: number;
  readonly withTime?: boolean;
}

export interface SpeedGroup {
  readonly hasSteps: boolean;
  readonly points: number;
  readonly sampled: number;
  /** Of the sample, by the rules. One cluster of everything would agree by this share, or by the rest. */
  readonly walkingShare: number;
  readonly clusterings: readonly SpeedClustering[];
}

export interface ParticipantClusters extends StaticClustering {
  readonly participant: string;
  readonly staticPoints: number;
  readonly sampled: number;
}

export interface ClusterSummary {
  readonly dataset: string;
  readonly k: number;
  readonly seed: number;
  readonly speeds: readonly SpeedGroup[];
  readonly activityDistanceM: number;
  readonly staticPoints: readonly ParticipantClusters[];
  readonly notices: readonly string[];
}

const STATIC_SAMPLE = 1000;
const UNNAMED_PARTICIPANTS = 10;

async function bySpeed(
  { services: { threads } }: Context,
  { hasSteps, points, features, sample }: SampledGroup,
  { k, seed }: ClusterRequest,
): Promise<SpeedGroup> {
  const tasks = [false, true].flatMap((isStandardised) =>
    [features, [...features, 'acceleration' as const]].map((tried) => ({ features: tried, isStandardised })),
  );
  const found = await Promise.all(
    tasks.map((task) => threads.run('clusterSpeeds', { ...task, points: sample, k, seed })),
  );
  return {
    hasSteps,
    points,
    sampled: sample.length,
    walkingShare: sample.filter(({ isWalking }) => isWalking).length / sample.length,
    clusterings: found.map(({ clusterOfPoint: _, ...clustering }) => clustering),
  };
}

async function byPosition(
  context: Context,
  { tracks, read }: Classified,
  { seed, staticK: k, withTime = false }: ClusterRequest,
  nearM: number,
): Promise<ParticipantClusters[]> {
  const { threads } = context.services;
  const batches = mapBatches(context, 'Clustering', tracks, read, async (chunks) => {
    const samples = await threads.run('sampleStaticPoints', { chunks, size: STATIC_SAMPLE, seed }, 'hand-over');
    const usable = samples.filter(({ points }) => points.length > 0);
    return collect(
      mapAhead(usable, threads.count, async ({ participant, staticPoints, points, activityPoints }) => {
        context.signal.throwIfAborted();
        const found = await threads.run('clusterStaticPoints', { points, activityPoints, nearM, k, withTime, seed });
        return { participant, staticPoints, sampled: points.length, ...found };
      }),
    );
  });
  return (await collect(batches)).flat();
}

function staticNotices(all: number, tried: readonly ListedTrack[], found: readonly ParticipantClusters[]): string[] {
  const without = tried.filter(({ name }) => !found.some(({ participant }) => participant === name));
  const some = `Static points were clustered for the first ${tried.length} of ${counted(all, 'participant')}. Name others with --participant.`;
  return [
    ...(tried.length < all ? [some] : []),
    ...(without.length > 0
      ? [`The rules found no static points for ${listed(without.map(({ name }) => quoted(name)))}.`]
      : []),
  ];
}

/** k-means on the results of the last run of the rules. Stores nothing. */
export function cluster(context: Context, request: ClusterRequest): Promise<ClusterSummary> {
  return withClassified(context, request, async (source) => {
    const { tracks, parameters, staleness } = source;
    const groups = await drawSpeeds(context, source, request);
    if (groups.length === 0) {
      const cause = staleness[0] ?? 'Run "modetrail analyse" to see why.';
      throw new UserError('bad-input', `The rules classified no points, so there is nothing to cluster. ${cause}`);
    }
    const speeds = await Promise.all(groups.map((group) => bySpeed(context, group, request)));
    const activityDistanceM = parameters.activityDistance;
    const shown = request.participants === undefined ? tracks.slice(0, UNNAMED_PARTICIPANTS) : tracks;
    const staticPoints = await byPosition(context, { ...source, tracks: shown }, request, activityDistanceM);
    const notices = [...staleness, ...staticNotices(tracks.length, shown, staticPoints)];
    const { dataset, k, seed } = request;
    return { dataset, k, seed, speeds, activityDistanceM, staticPoints, notices };
  });
}
