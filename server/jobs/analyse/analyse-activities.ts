import { ACTIVITY_COUNTS, type ActivityCounts, activityNoticesOf } from '../../analysis/motion/activity-counts.ts';
import { counted, quoted } from '../../core/wording.ts';
import { getDataset } from '../../store/datasets.ts';
import { listStreams } from '../../store/streams.ts';
import type { Context } from '../context.ts';
import { type ActivityRunParameters, loadActivityModel } from '../motion/models/activity-models.ts';
import { checkAccelerometer } from '../motion/models/activity-results.ts';
import { mainStreams } from '../motion/pieces.ts';
import type { RunSummary } from './analyse.ts';
import { leadRun } from './lead-run.ts';

export interface ActivitiesSummary extends RunSummary<ActivityRunParameters> {
  /** Of the whole dataset. */
  readonly counts: ActivityCounts;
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
