import { isActivityPoint, isClassified, modeOf, WALKING } from './verdict.ts';

/** What the rules make of a point, whichever filter, rule or smoothing pass did it. */
export const OUTCOMES = ['dropped', 'walking', 'transit', 'activityPoint'] as const;
export type Outcome = (typeof OUTCOMES)[number];

export function outcomeOf(verdict: number): Outcome {
  if (!isClassified(verdict)) return 'dropped';
  if (isActivityPoint(verdict)) return 'activityPoint';
  return modeOf(verdict) === WALKING ? 'walking' : 'transit';
}
