/** A point's part in a diary, in words. */
import { formatCount } from '../../core/wording.ts';
import type { Episode, Leg, Stay } from './diary.ts';
import type { DiaryParameters } from './parameters.ts';

export const OUTLIER_IN_WORDS =
  'Outlier: it jumps off the track and back, or its accuracy is poor. It adds to no distance or mode.';

function lengthOf({ startMs, endMs }: Pick<Episode, 'startMs' | 'endMs'>): string {
  const seconds = Math.round((endMs - startMs) / 1000);
  if (seconds < 120) return `${seconds} s`;
  return seconds < 7200 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

export function explainStay(stay: Stay, { stayRadius, minStay }: DiaryParameters): string[] {
  const least = lengthOf({ startMs: 0, endMs: 1000 * minStay });
  return [`Stay: the track keeps within ${stayRadius} m of one spot for ${lengthOf(stay)} (at least ${least}).`];
}

export function explainLeg(leg: Leg, isCorrected: boolean): string[] {
  const { distanceM, detectedMode, mode, confidence } = leg;
  return [
    `Its leg covers ${formatCount(distanceM)} m in ${lengthOf(leg)}, and was detected as ${detectedMode} with a confidence of ${Math.round(100 * confidence)}%.`,
    ...(isCorrected ? [`A user corrected it to ${mode}.`] : []),
  ];
}
