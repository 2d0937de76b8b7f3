import type { ActivityTimeline } from '../../server/http/schemas/motion-view.ts';
import { datasetUrl, getJson } from '../api/client.ts';
import type { TimeSpan } from '../charts/time-window.ts';

/** Without a span, all of the participant's. */
export function getActivities(
  dataset: string,
  participant: string,
  span: TimeSpan | null,
  signal: AbortSignal,
): Promise<ActivityTimeline> {
  return getJson(
    datasetUrl(dataset, 'motion/activities', { participant, fromMs: span?.[0], untilMs: span?.[1] }),
    signal,
  );
}
