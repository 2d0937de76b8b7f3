import type { Diary, Leg, LegMode } from './diary.ts';

/** A mode that the user has set. It belongs to a stretch of time, not to a leg, so that it outlasts runs. */
export interface Correction {
  readonly startMs: number;
  readonly endMs: number;
  readonly mode: LegMode;
}

/** Whether the correction covers over half of the leg's time. The view `modetrail.legs` has the same test. */
export function appliesTo(correction: Correction, { startMs, endMs }: Leg): boolean {
  const sharedMs = Math.min(correction.endMs, endMs) - Math.max(correction.startMs, startMs);
  return 2 * sharedMs > endMs - startMs || (correction.startMs <= startMs && endMs <= correction.endMs);
}

/** `corrections` are in the order in which they were made; the last that applies wins. */
export function corrected(diary: Diary, corrections: readonly Correction[]): Diary {
  if (corrections.length === 0) return diary;
  const modeOf = (leg: Leg): LegMode =>
    corrections.findLast((correction) => appliesTo(correction, leg))?.mode ?? leg.mode;
  return { ...diary, legs: diary.legs.map((leg) => ({ ...leg, mode: modeOf(leg) })) };
}
