/** A verdict in words, with the numbers that led to it. */
import type { RuleParameters } from './parameters.ts';
import * as verdicts from './verdict.ts';

/** What the rules saw at one point. NaN is a value that they did not measure, or that is not at hand. */
export interface Evidence {
  readonly verdict: number;
  /** Since the last point that thinning left. */
  readonly intervalS: number;
  readonly groundSpeed: number;
  readonly stepSpeed: number;
  /** From an activity point to the next static point. */
  readonly nextStaticM: number;
}

function reasonInWords({ verdict, intervalS, groundSpeed, stepSpeed }: Evidence, limits: RuleParameters): string {
  const ground = `${groundSpeed.toFixed(2)} m/s`;
  const steps = `${stepSpeed.toFixed(2)} steps/s`;
  const interval = Number.isNaN(intervalS)
    ? 'it follows the point before'
    : `it comes ${intervalS} s after the point before,`;
  const idle = `the feet are idle (${steps}, at most ${limits.idleStepSpeed})`;
  const stride = `${ground} at ${steps} is ${(groundSpeed / stepSpeed).toFixed(2)} m a step`;
  const sentences: Record<number, string> = {
    [verdicts.THINNED]: `Passed over: the track was thinned to points at least ${limits.resample || Math.ceil(limits.minInterval)} s apart.`,
    [verdicts.FIRST_POINT]: 'Dropped: it is the first point of the track, so it has no speed.',
    [verdicts.TOO_SOON]: `Dropped: ${interval} sooner than ${limits.minInterval} s.`,
    [verdicts.TOO_LATE]: `Dropped: ${interval} later than ${limits.maxInterval} s.`,
    [verdicts.NO_POSITION]: 'Dropped: this point or the one before has no position.',
    [verdicts.NO_STEPS]: 'Dropped: this point or the one before has no step count.',
    [verdicts.BAD_STEP_SPEED]: `Dropped: ${steps} is outside ${limits.minStepSpeed} to ${limits.maxStepSpeed} steps/s.`,
    [verdicts.TOO_FAST]: `Dropped: ${ground} is above the limit of ${limits.maxSpeed} m/s.`,
    [verdicts.FAST_TRANSIT]: `Transit: ${ground} is at least ${limits.transitSpeed} m/s, whatever the steps.`,
    [verdicts.STILL_WALKING]: Number.isNaN(stepSpeed)
      ? `Walking: ${ground} is at most ${limits.staticSpeed} m/s, and standing still counts as walking.`
      : groundSpeed > 0
        ? `Walking: the motion data shows no step, ${ground} is at most ${limits.staticSpeed} m/s, and standing still counts as walking.`
        : 'Walking: the ground speed is 0, and standing still counts as walking.',
    [verdicts.IDLE_TRANSIT]: `Transit: ${idle}, yet ${ground} is above ${limits.idleTransitSpeed} m/s.`,
    [verdicts.IDLE_WALKING]: `Walking: ${idle}, and ${ground} is at most ${limits.idleTransitSpeed} m/s.`,
    [verdicts.STRIDE_TRANSIT]: `Transit: ${stride}, and from ${limits.transitStride} m on that is too far for feet.`,
    [verdicts.STRIDE_WALKING]: `Walking: ${stride}, under the limit of ${limits.transitStride} m.`,
    [verdicts.SPEED_ONLY_TRANSIT]: `Transit, by speed alone: ${ground} is above ${limits.maxWalkSpeed} m/s.`,
    [verdicts.SPEED_ONLY_WALKING]: `Walking, by speed alone: ${ground} is at most ${limits.maxWalkSpeed} m/s.`,
  };
  return sentences[verdicts.reasonOf(verdict)];
}

function flipsInWords(verdict: number, windowS: number): string[] {
  let isWalking = verdicts.modeOf(verdicts.reasonOf(verdict)) === verdicts.WALKING;
  return verdicts.FLIPPED_IN_PASS.flatMap((flag, pass) => {
    if ((verdict & flag) === 0) return [];
    isWalking = !isWalking;
    const [was, now] = isWalking ? ['transit', 'walking'] : ['walking', 'transit'];
    const run = pass < 2 ? `a single ${was} point` : `one of two ${was} points`;
    return `Smoothing pass ${pass + 1} changed it to ${now}: it was ${run} with ${now} on both sides, within ${windowS} s.`;
  });
}

function activityInWords(nextStaticM: number, { activityDistance, keepLastActivity }: RuleParameters): string {
  const next = Number.isNaN(nextStaticM)
    ? `at least ${activityDistance} m away${keepLastActivity ? ', if there is one' : ''}`
    : `${Math.round(nextStaticM)} m away (at least ${activityDistance} m)`;
  return `Activity point: it is static, and the next static point is ${next}.`;
}

/** The filter or rule, then each smoothing pass that changed the mode, then what makes it an activity point. */
export function explainVerdict(evidence: Evidence, limits: RuleParameters): string[] {
  const { verdict, nextStaticM } = evidence;
  return [
    reasonInWords(evidence, limits),
    ...flipsInWords(verdict, limits.smoothingWindow),
    ...(verdicts.isActivityPoint(verdict) ? [activityInWords(nextStaticM, limits)] : []),
  ];
}
