/** Reads and samples the table `classified` of the last run of the rules. */
import { type Keyed, Sample } from '../../analysis/clusters/sample.ts';
import type { SpeedFeature, SpeedPoint } from '../../analysis/clusters/speed-clusters.ts';
import type { RuleParameters } from '../../analysis/rules/parameters.ts';
import { collect } from '../../core/concurrency.ts';
import { type SelectedChunk, streamSelectedChunks } from '../../store/chunk-selection.ts';
import { getDataset } from '../../store/datasets.ts';
import type { ListedTrack } from '../../store/track-list.ts';
import type { Context } from '../context.ts';
import { getLastCompleteRun, stalenessNotices } from '../tracks/selection.ts';
import { chooseTracks, mapBatches, type TrackChoice } from '../tracks/track-batches.ts';
import { STEP_GROUPS, type StepGroup } from './sample-tracks.ts';

/** The chosen tracks, and how to read some of them with the rules' results. */
export interface Classified {
  readonly tracks: readonly ListedTrack[];
  readonly parameters: RuleParameters;
  readonly staleness: readonly string[];
  read(batch: readonly ListedTrack[]): Promise<SelectedChunk[]>;
}

export interface SampleRequest extends TrackChoice {
  readonly seed: number;
  /** The most points to draw, of those with steps and of those without. */
  readonly sample: number;
}

export interface SampledGroup {
  readonly hasSteps: boolean;
  /** All that could have been drawn. */
  readonly points: number;
  /** The speeds that its points have. */
  readonly features: readonly SpeedFeature[];
  readonly sample: readonly SpeedPoint[];
}

const SPEEDS: Readonly<Record<StepGroup, readonly SpeedFeature[]>> = {
  withSteps: ['speed_step', 'speed_distance'],
  withoutSteps: ['speed_distance'],
};

/** Lends `work` the results as they stand at one moment. */
export async function withClassified<T>(
  { services }: Context,
  choice: TrackChoice,
  work: (source: Classified) => Promise<T>,
): Promise<T> {
  return (await services.database()).snapshot(async (session) => {
    const dataset = await getDataset(session.db, choice.dataset);
    const run = await getLastCompleteRun(session.db, dataset, 'rules');
    return work({
      tracks: await chooseTracks(session.db, dataset, choice),
      parameters: run.parameters as RuleParameters,
      staleness: stalenessNotices(dataset, run),
      async read(batch: readonly ListedTrack[]): Promise<SelectedChunk[]> {
        const selection = { datasetId: dataset.id, method: run.method, participantIds: batch.map(({ id }) => id) };
        return (await collect(streamSelectedChunks(session, selection))).flat();
      },
    });
  });
}

/** A uniform sample of the points with steps, and one of those without. An empty group is left out. */
export async function drawSpeeds(
  context: Context,
  { tracks, read }: Classified,
  { seed, sample: size }: SampleRequest,
): Promise<SampledGroup[]> {
  const groups = STEP_GROUPS.map((name) => ({ name, points: 0, drawn: new Sample<SpeedPoint & Keyed>(size) }));
  const batches = mapBatches(context, 'Sampling', tracks, read, (chunks) =>
    context.services.threads.run('sampleSpeeds', { chunks, size, seed }, 'hand-over'),
  );
  for await (const batch of batches) {
    for (const group of groups) {
      group.points += batch[group.name].points;
      for (const point of batch[group.name].sample) group.drawn.add(point);
    }
  }
  return groups
    .filter(({ points }) => points > 0)
    .map(({ name, points, drawn }) => ({
      hasSteps: name === 'withSteps',
      points,
      features: SPEEDS[name],
      sample: drawn.items(),
    }));
}
