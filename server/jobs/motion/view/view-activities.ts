import type { Stretch } from '../../../analysis/motion/timeline.ts';
import { collect } from '../../../core/concurrency.ts';
import { getDataset } from '../../../store/datasets.ts';
import { getParticipantIds } from '../../../store/participants.ts';
import type { Context } from '../../context.ts';
import type { SubjectRequest } from '../../map/subject.ts';
import { readActivities } from '../models/read-activities.ts';
import { bucketOf } from './digest.ts';

export interface ActivitiesView {
  readonly stretches: readonly Stretch[];
  readonly totals: readonly { readonly activity: string; readonly durationS: number }[];
}

const MOST_STRETCHES = 4000;

/** Where there are too many, the longest of those that begin in a bucket stands for them all. */
export function thinStretches(stretches: readonly Stretch[], buckets: number): readonly Stretch[] {
  if (stretches.length <= buckets) return stretches;
  const period = { fromMs: stretches[0].startMs, untilMs: stretches[stretches.length - 1].endMs + 1, buckets };
  const kept = new Map<number, { startMs: number; endMs: number; longest: Stretch }>();
  for (const stretch of stretches) {
    const bucket = bucketOf(stretch.startMs, period);
    const { startMs, longest } = kept.get(bucket) ?? { startMs: stretch.startMs, longest: stretch };
    const isLonger = stretch.endMs - stretch.startMs > longest.endMs - longest.startMs;
    kept.set(bucket, { startMs, endMs: stretch.endMs, longest: isLonger ? stretch : longest });
  }
  return Array.from(kept.values(), ({ longest, ...span }) => ({ ...longest, ...span }));
}

/** A participant's predicted activities in a period. There are none before the first prediction. */
export async function viewActivities(
  { services }: Context,
  request: SubjectRequest & { readonly fromMs?: number; readonly untilMs?: number },
): Promise<ActivitiesView> {
  const { fromMs = Number.NEGATIVE_INFINITY, untilMs = Number.POSITIVE_INFINITY } = request;
  const [timeline] = await (await services.database()).snapshot(async (session) => {
    const dataset = await getDataset(session.db, request.dataset);
    return collect(
      readActivities(session, dataset.id, await getParticipantIds(session.db, dataset, [request.participant])),
    );
  });
  const stretches = (timeline?.stretches ?? [])
    .map((stretch) => ({
      ...stretch,
      startMs: Math.max(stretch.startMs, fromMs),
      endMs: Math.min(stretch.endMs, untilMs),
    }))
    .filter(({ startMs, endMs }) => startMs < endMs);
  const totalsMs = new Map<string, number>();
  for (const { activity, startMs, endMs } of stretches)
    totalsMs.set(activity, (totalsMs.get(activity) ?? 0) + endMs - startMs);
  return {
    stretches: thinStretches(stretches, MOST_STRETCHES),
    totals: Array.from(totalsMs, ([activity, totalMs]) => ({ activity, durationS: totalMs / 1000 })),
  };
}
