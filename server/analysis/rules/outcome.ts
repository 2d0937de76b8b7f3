import { isActivityPoint, isClassified, modeOf, WALKING } from './verdict.ts';

/** What the rules make of a point, whichever filter, rule or smoothing pass did it. */
export const OUTCOMES = ['dropped', 'walking', 'transit', 'activityPoint'] as const;
export type Outcome = (typeof OUTCOMES)[number];

function modeOutcome(verdict: number): Outcome {
  if (!isClassified(verdict)) return 'dropped';
  return modeOf(verdict) === WALKING ? 'walking' : 'transit';
}

/** How a point fares under two verdicts, or undefined if alike. A change of mode comes before that of being an activity point. */
export function changeBetween(before: number, after: number): { from: Outcome; to: Outcome } | undefined {
  const from = modeOutcome(before);
  const to = modeOutcome(after);
  if (from !== to) return { from, to };
  if (isActivityPoint(before) === isActivityPoint(after)) return undefined;
  return isActivityPoint(after) ? { from, to: 'activityPoint' } : { from: 'activityPoint', to };
}
