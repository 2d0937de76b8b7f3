/**
 * A verdict is one byte that says all that the rules did with a point. It is part of the stored format.
 * Bits 0–3 hold the filter that dropped the point or the rule that gave it a mode, bits 4–6 the smoothing passes
 * that flipped that mode, and bit 7 marks an activity point.
 */

export const THINNED = 0;
export const FIRST_POINT = 1;
export const TOO_SOON = 2;
export const TOO_LATE = 3;
export const NO_POSITION = 4;
export const NO_STEPS = 5;
export const BAD_STEP_SPEED = 6;
export const TOO_FAST = 7;

// Rules, from here on. As in the `mode` column, an odd number is walking and an even one transit.
const FIRST_RULE = 8;
export const FAST_TRANSIT = 8;
export const STILL_WALKING = 9;
export const IDLE_TRANSIT = 10;
export const IDLE_WALKING = 11;
export const STRIDE_TRANSIT = 12;
export const STRIDE_WALKING = 13;
export const SPEED_ONLY_TRANSIT = 14;
export const SPEED_ONLY_WALKING = 15;

const REASON_BITS = 0b1111;
export const FLIPPED_IN_PASS: readonly number[] = [16, 32, 64];
export const ACTIVITY_POINT = 128;

export const WALKING = 1;

/** The filter or rule, without what smoothing and step 7 added. */
export function reasonOf(verdict: number): number {
  return verdict & REASON_BITS;
}

export function isClassified(verdict: number): boolean {
  return (verdict & FIRST_RULE) !== 0;
}

/** 1 for walking and 0 for transit, after smoothing. */
export function modeOf(verdict: number): number {
  return (verdict ^ (verdict >> 4) ^ (verdict >> 5) ^ (verdict >> 6)) & 1;
}

export function isActivityPoint(verdict: number): boolean {
  return (verdict & ACTIVITY_POINT) !== 0;
}

export function isCleaned(verdict: number): boolean {
  return isClassified(verdict) && (modeOf(verdict) !== WALKING || isActivityPoint(verdict));
}

/** The two tables of the rule method, each with the test for its rows. */
export const RULE_TABLES = { classified: isClassified, cleaned: isCleaned } as const;
export type RuleTable = keyof typeof RULE_TABLES;

/** The columns stored beside each chunk of points. Speeds count hundredths. */
export const RULE_RESULT = {
  verdict: 'verdict',
  timeStep: 'time_step',
  speedStep: 'speed_step',
  speedDistance: 'speed_distance',
} as const;
