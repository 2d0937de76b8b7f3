import {
  ACTIVITY_COUNTS,
  type ActivityCounts,
  activityNoticesOf,
  causeOfMisfit,
} from '../../../analysis/motion/activity-counts.ts';
import { LATEST_SAMPLES, type LatestLabel } from '../../../analysis/motion/latest.ts';
import { TRAITS, timingOf } from '../../../analysis/motion/presets.ts';
import { sourceMisfitOf } from '../../../analysis/motion/suitability.ts';
import { UserError } from '../../../core/errors.ts';
import { counted, quoted } from '../../../core/wording.ts';
import { getDataset } from '../../../store/datasets.ts';
import { getParticipantIds } from '../../../store/participants.ts';
import { listStreams, outlineChunks, readChunkData, type Stream } from '../../../store/streams.ts';
import type { RunSummary } from '../../analyse/analyse.ts';
import { leadRun } from '../../analyse/lead-run.ts';
import type { Context } from '../../context.ts';
import { mainStreams } from '../pieces.ts';
import { type ActivityRunParameters, loadActivityModel } from './activity-models.ts';
import { streamsFor } from './activity-results.ts';

export interface ActivitiesSummary extends RunSummary<ActivityRunParameters> {
  /** Of the whole dataset. */
  readonly counts: ActivityCounts;
}

export interface LatestRequest {
  readonly dataset: string;
  readonly participant: string;
  readonly model?: string;
  /** Default: 250, or as many as a window needs. */
  readonly samples?: number;
}

export interface LatestActivity extends LatestLabel {
  readonly participant: string;
  readonly model: string;
}

/** Fails unless there is an accelerometer among `streams`, which are those of `owner`. */
export function checkAccelerometer(streams: readonly Stream[], owner: string): void {
  if (streams.some(({ sensor }) => sensor === 'accelerometer')) return;
  const lack =
    streams.length === 0
      ? 'has no motion data. "modetrail motion import" reads it.'
      : 'has only gyroscope data, and activities are told from an accelerometer.';
  throw new UserError('bad-input', `${owner} ${lack}`);
}

/** Makes the timelines of a dataset's participants. Readers see the run before it until this one is complete. */
export async function analyseActivities(
  context: Context,
  dataset: string,
  request: { readonly model?: string } = {},
): Promise<ActivitiesSummary> {
  const { threads } = context.services;
  threads.start();
  const { db } = await context.services.database();
  const streams = await listStreams(db, (await getDataset(db, dataset)).id);
  checkAccelerometer(streams, `The dataset ${quoted(dataset)}`);
  const model = await loadActivityModel(db, request.model);
  // A model that cannot be opened should say so once, and not for every partition.
  await threads.run('describeActivityModel', model);
  const parameters = { model: model.name, modelDigest: model.digest };
  const plan = { dataset, method: 'activities', input: 'samples', parameters, counts: ACTIVITY_COUNTS } as const;
  const { summary, ...run } = await leadRun(context, plan);
  const counts = summary as ActivityCounts;
  const leftOut = new Set(streams.map((stream) => stream.participantId)).size - mainStreams(streams).length;
  const gyroscopes = leftOut > 0 ? [`Left out ${counted(leftOut, 'participant')} with only a gyroscope.`] : [];
  return { ...run, parameters, counts, notices: [...gyroscopes, ...activityNoticesOf(counts)] };
}

/** Labels a participant's newest samples, with no run. Quick enough to ask every few seconds. */
export async function latestActivity({ services }: Context, request: LatestRequest): Promise<LatestActivity> {
  const { participant, samples: count } = request;
  services.pageThreads.start();
  return (await services.database()).snapshot(async (session) => {
    const { db } = session;
    const dataset = await getDataset(db, request.dataset);
    const streams = await listStreams(db, dataset.id, await getParticipantIds(db, dataset, [participant]));
    checkAccelerometer(streams, `The participant ${quoted(participant)}`);
    const model = await loadActivityModel(db, request.model);
    const { fits, recipe } = await services.pageThreads.run('describeActivityModel', model);
    const [stream] = streamsFor(fits, streams);
    const subject = { participant, model: model.name };
    const misfit = sourceMisfitOf(stream, fits);
    if (misfit !== undefined) {
      const none = { activity: null, confidence: null, problem: causeOfMisfit(misfit) };
      return { ...subject, ...none, samples: 0, startMs: stream.lastMs, endMs: stream.lastMs };
    }
    // Samples that take longer than this have a gap, or too low a rate.
    const reachMs = timingOf(recipe).windowMs + (1000 * (count ?? LATEST_SAMPLES)) / TRAITS[recipe.preset].lowestRateHz;
    const outlines = await outlineChunks(db, [stream.id], { fromMs: stream.lastMs - reachMs });
    const task = { model, chunks: await readChunkData(session, outlines), count };
    return { ...subject, ...(await services.pageThreads.run('labelLastChunks', task, 'hand-over')) };
  });
}
