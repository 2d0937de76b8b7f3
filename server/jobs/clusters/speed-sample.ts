/** The points of the plot of speeds, and their clusters for a range of k. */
import type { AssignedClustering } from '../../analysis/clusters/speed-clusters.ts';
import { collect, mapAhead } from '../../core/concurrency.ts';
import type { Context } from '../context.ts';
import { drawSpeeds, type SampledGroup, type SampleRequest, withClassified } from './classified.ts';

export interface SpeedSampleRequest extends SampleRequest {
  /** Clusters the sample for every k from 2 to this. */
  readonly maxK?: number;
  readonly isStandardised: boolean;
}

export interface PlottedGroup {
  readonly hasSteps: boolean;
  readonly points: number;
  readonly speedStep: readonly number[] | null;
  readonly speedDistance: readonly number[];
  readonly isWalking: readonly boolean[];
  readonly clusterings: readonly (AssignedClustering & { readonly k: number })[];
}

function clusterForEachK(
  { services: { threads }, signal, progress }: Context,
  { sample, features }: SampledGroup,
  { maxK = 1, isStandardised, seed }: SpeedSampleRequest,
): Promise<PlottedGroup['clusterings']> {
  const ks = Array.from({ length: maxK - 1 }, (_, index) => index + 2);
  let done = 0;
  return collect(
    mapAhead(ks, threads.count, async (k) => {
      signal.throwIfAborted();
      progress.update('Clustering', done, ks.length);
      const clustering = await threads.run('clusterSpeeds', { points: sample, features, isStandardised, k, seed });
      done++;
      return { k, ...clustering };
    }),
  );
}

/** Draws the very sample that `cluster` does with the same seed and size. Stores nothing. */
export async function sampleForPlot(
  context: Context,
  request: SpeedSampleRequest,
): Promise<{ groups: PlottedGroup[] }> {
  const groups: PlottedGroup[] = [];
  for (const group of await withClassified(context, request, (source) => drawSpeeds(context, source, request))) {
    const { hasSteps, points, sample } = group;
    groups.push({
      hasSteps,
      points,
      speedStep: hasSteps ? sample.map((point) => point.speed_step) : null,
      speedDistance: sample.map((point) => point.speed_distance),
      isWalking: sample.map((point) => point.isWalking),
      clusterings: await clusterForEachK(context, group, request),
    });
  }
  return { groups };
}
