import { causeOfMisfit } from '../../../analysis/motion/activity-counts.ts';
import { LATEST_SAMPLES, type LatestLabel } from '../../../analysis/motion/latest.ts';
import { TRAITS, timingOf } from '../../../analysis/motion/presets.ts';
import { sourceMisfitOf } from '../../../analysis/motion/suitability.ts';
import { quoted } from '../../../core/wording.ts';
import { getDataset } from '../../../store/datasets.ts';
import { getParticipantIds } from '../../../store/participants.ts';
import { listStreams, outlineChunks, readChunkData } from '../../../store/streams.ts';
import type { Context } from '../../context.ts';
import { loadActivityModel } from './activity-models.ts';
import { checkAccelerometer, streamsFor } from './activity-results.ts';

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
