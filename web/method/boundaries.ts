import type { RuleThresholds } from '../../server/http/schemas/parameters.ts';

/** Ground speed in m/s, then step speed in steps/s. */
export type Speeds = readonly [ground: number, step: number];

/** A straight line in speeds is a curve on the plot's square-root axis. */
const CURVE_PIECES = 32;

/** The line between walking, on its left, and transit, from a step speed of 0 up to `topStep`. */
export function boundaryOf(limits: RuleThresholds, hasSteps: boolean, topStep: number): Speeds[] {
  if (!hasSteps || limits.ignoreSteps) {
    const ground = Math.max(limits.maxWalkSpeed, limits.staticSpeed);
    return [
      [ground, 0],
      [ground, topStep],
    ];
  }
  const { transitSpeed, idleTransitSpeed, transitStride } = limits;
  const idleGround = Math.min(idleTransitSpeed, transitSpeed);
  const idleTop = Math.min(limits.idleStepSpeed, topStep);
  const strideTop = Math.min(Math.max(transitStride > 0 ? transitSpeed / transitStride : topStep, idleTop), topStep);
  const onStride = (step: number): Speeds => [Math.min(transitStride * step, transitSpeed), step];
  const curve = Array.from({ length: CURVE_PIECES + 1 }, (_, piece) =>
    onStride(idleTop + ((strideTop - idleTop) * piece) / CURVE_PIECES),
  );
  return [[idleGround, 0], [idleGround, idleTop], ...curve, onStride(topStep)];
}
