import { type Keyed, Sample } from '../../analysis/clusters/sample.ts';
import type { SpeedClustering, SpeedFeature, SpeedPoint } from '../../analysis/clusters/speed-clusters.ts';
import type { StaticClustering } from '../../analysis/clusters/static-clusters.ts';
import type { RuleParameters } from '../../analysis/rules/parameters.ts';
import { collect, mapAhead } from '../../core/concurrency.ts';
import { UserError } from '../../core/errors.ts';
import { counted, listed, quoted } from '../../core/wording.ts';
import { type SelectedChunk, streamSelectedChunks } from '../../store/chunk-selection.ts';
import { getDataset } from '../../store/datasets.ts';
import type { ListedTrack } from '../../store/track-list.ts';
import type { Context } from '../context.ts';
import { getLastCompleteRun, stalenessNotices } from '../export/selection.ts';
import { chooseTracks, mapBatches, type TrackChoice } from '../models/track-batches.ts';
import { STEP_GROUPS, type StepGroup } from './sample-tracks.ts';

export interface ClusterRequest extends TrackChoice {
  readonly k: number;
  readonly seed: number;
  /** The most points to cluster by speed. */
  readonly sample: number;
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

/** The tracks to cluster, and how to read some of them with the rules' results. */
interface Source {
  readonly tracks: readonly ListedTrack[];
  read(batch: readonly ListedTrack[]): Promise<SelectedChunk[]>;
}

const STATIC_SAMPLE = 1000;
const UNNAMED_PARTICIPANTS = 10;

const SPEEDS: Readonly<Record<StepGroup, readonly SpeedFeature[]>> = {
  withSteps: ['speed_step', 'speed_distance'],
  withoutSteps: ['speed_distance'],
};

async function bySpeed(context: Context, { tracks, read }: Source, request: ClusterRequest): Promise<SpeedGroup[]> {
  const { threads } = context.services;
  const { k, seed, sample: size } = request;
  const groups = STEP_GROUPS.map((name) => ({ name, points: 0, drawn: new Sample<SpeedPoint & Keyed>(size) }));
  const batches = mapBatches(context, 'Sampling', tracks, read, (chunks) =>
    threads.run('sampleSpeeds', { chunks, size, seed }, 'hand-over'),
  );
  for await (const batch of batches) {
    for (const group of groups) {
      group.points += batch[group.name].points;
      for (const point of batch[group.name].sample) group.drawn.add(point);
    }
  }
  const clusterGroup = async ({ name, points: all, drawn }: (typeof groups)[number]): Promise<SpeedGroup> => {
    const points = drawn.items();
    const tasks = [false, true].flatMap((isStandardised) =>
      [SPEEDS[name], [...SPEEDS[name], 'acceleration' as const]].map((features) => ({
        points,
        features,
        isStandardised,
        k,
        seed,
      })),
    );
    return {
      hasSteps: name === 'withSteps',
      points: all,
      sampled: points.length,
      walkingShare: points.filter(({ isWalking }) => isWalking).length / points.length,
      clusterings: await Promise.all(tasks.map((task) => threads.run('clusterSpeeds', task))),
    };
  };
  return Promise.all(groups.filter(({ points }) => points > 0).map(clusterGroup));
}

async function byPosition(
  context: Context,
  { tracks, read }: Source,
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
export async function cluster(context: Context, request: ClusterRequest): Promise<ClusterSummary> {
  return (await context.services.database()).snapshot(async (session) => {
    const dataset = await getDataset(session.db, request.dataset);
    const run = await getLastCompleteRun(session.db, dataset, 'rules');
    const tracks = await chooseTracks(session.db, dataset, request);
    const read = async (batch: readonly ListedTrack[]): Promise<SelectedChunk[]> => {
      const selection = { datasetId: dataset.id, method: run.method, participantIds: batch.map(({ id }) => id) };
      return (await collect(streamSelectedChunks(session, selection))).flat();
    };
    const stale = stalenessNotices(dataset, run);
    const speeds = await bySpeed(context, { tracks, read }, request);
    if (speeds.length === 0) {
      const cause = stale[0] ?? 'Run "modetrail analyse" to see why.';
      throw new UserError('bad-input', `The rules classified no points, so there is nothing to cluster. ${cause}`);
    }
    const { activityDistance } = run.parameters as RuleParameters;
    const shown = request.participants === undefined ? tracks.slice(0, UNNAMED_PARTICIPANTS) : tracks;
    const staticPoints = await byPosition(context, { tracks: shown, read }, request, activityDistance);
    const notices = [...stale, ...staticNotices(tracks.length, shown, staticPoints)];
    const { k, seed } = request;
    return { dataset: dataset.name, k, seed, speeds, activityDistanceM: activityDistance, staticPoints, notices };
  });
}
