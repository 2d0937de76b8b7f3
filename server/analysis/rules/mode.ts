import type { RuleParameters } from './parameters.ts';
import {
  BAD_STEP_SPEED,
  FAST_TRANSIT,
  IDLE_TRANSIT,
  IDLE_WALKING,
  NO_POSITION,
  NO_STEPS,
  SPEED_ONLY_TRANSIT,
  SPEED_ONLY_WALKING,
  STILL_WALKING,
  STRIDE_TRANSIT,
  STRIDE_WALKING,
  TOO_FAST,
} from './verdict.ts';

/** Steps 4 and 5 of the method: the verdict on two speeds, both in hundredths. */
export function judgeSpeeds(stepHundredths: number, groundHundredths: number, limits: RuleParameters): number {
  if (Number.isNaN(groundHundredths)) return NO_POSITION;
  if (Number.isNaN(stepHundredths)) return NO_STEPS;
  // Dividing gives the same double as reading the decimal, so a speed that equals a threshold compares as equal.
  const stepSpeed = stepHundredths / 100;
  const groundSpeed = groundHundredths / 100;
  if (stepSpeed < limits.minStepSpeed || stepSpeed > limits.maxStepSpeed) return BAD_STEP_SPEED;
  if (groundSpeed > limits.maxSpeed) return TOO_FAST;
  if (groundHundredths === 0) return STILL_WALKING;
  if (groundSpeed >= limits.transitSpeed) return FAST_TRANSIT;
  if (stepSpeed <= limits.idleStepSpeed) return groundSpeed > limits.idleTransitSpeed ? IDLE_TRANSIT : IDLE_WALKING;
  return groundHundredths / stepHundredths >= limits.transitStride ? STRIDE_TRANSIT : STRIDE_WALKING;
}

/** What takes their place for a track with no step counts. */
export function judgeGroundSpeed(groundHundredths: number, limits: RuleParameters): number {
  if (Number.isNaN(groundHundredths)) return NO_POSITION;
  const groundSpeed = groundHundredths / 100;
  if (groundSpeed > limits.maxSpeed) return TOO_FAST;
  if (groundSpeed <= limits.staticSpeed) return STILL_WALKING;
  return groundSpeed > limits.maxWalkSpeed ? SPEED_ONLY_TRANSIT : SPEED_ONLY_WALKING;
}

/**
 * The verdict where steps are counted from motion. With no count it is that of a track without steps, and such a
 * track's tolerance for standing still holds as long as no step is taken, so that motion costs it no point.
 */
export function judgeWithMotion(stepHundredths: number, groundHundredths: number, limits: RuleParameters): number {
  if (Number.isNaN(stepHundredths)) return judgeGroundSpeed(groundHundredths, limits);
  const verdict = judgeSpeeds(stepHundredths, groundHundredths, limits);
  const isStatic = stepHundredths === 0 && groundHundredths / 100 <= limits.staticSpeed;
  return isStatic && verdict === IDLE_WALKING ? STILL_WALKING : verdict;
}
