/** L-BFGS (Nocedal 1980), for smooth convex functions. */

/** Gives the value at `point`, and writes the gradient there. */
export type Objective = (point: Float64Array, gradient: Float64Array) => number;

interface Step {
  readonly move: Float64Array;
  readonly gradientChange: Float64Array;
  /** The dot product of those two. */
  readonly curvature: number;
}

const REMEMBERED_STEPS = 30;
const MAX_STEPS = 5000;
/** Armijo's condition: a step must bring this share of the fall that the slope promises. */
const MIN_FALL = 1e-4;
const MIN_STEP_LENGTH = 1e-10;

function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let at = 0; at < a.length; at++) sum += a[at] * b[at];
  return sum;
}

function addScaled(target: Float64Array, factor: number, source: Float64Array): Float64Array {
  for (let at = 0; at < target.length; at++) target[at] += factor * source[at];
  return target;
}

/** The gradient times the inverse of the Hessian that the steps, newest first, suggest. */
function ascentOf(gradient: Float64Array, steps: readonly Step[]): Float64Array {
  const rest = gradient.slice();
  const factors = steps.map(({ move, gradientChange, curvature }) => {
    const factor = dot(move, rest) / curvature;
    addScaled(rest, -factor, gradientChange);
    return factor;
  });
  const scale = steps.length > 0 ? steps[0].curvature / dot(steps[0].gradientChange, steps[0].gradientChange) : 1;
  const ascent = rest.map((value) => value * scale);
  for (let at = steps.length - 1; at >= 0; at--) {
    const { move, gradientChange, curvature } = steps[at];
    addScaled(ascent, factors[at] - dot(gradientChange, ascent) / curvature, move);
  }
  return ascent;
}

/** Goes on until no part of the gradient is above `tolerance`, or rounding allows no further fall. */
export function minimise(objective: Objective, start: Float64Array, tolerance: number): Float64Array {
  let point = start;
  let gradient = new Float64Array(start.length);
  let value = objective(point, gradient);
  let steps: Step[] = [];
  for (let taken = 0; taken < MAX_STEPS && gradient.some((slope) => Math.abs(slope) > tolerance); taken++) {
    const ascent = ascentOf(gradient, steps);
    const promised = MIN_FALL * dot(ascent, gradient);
    const nextGradient = new Float64Array(start.length);
    let next = point;
    for (let length = 1; ; length /= 2) {
      if (length < MIN_STEP_LENGTH) return point;
      next = addScaled(point.slice(), -length, ascent);
      const nextValue = objective(next, nextGradient);
      if (!(nextValue < value - length * promised)) continue;
      value = nextValue;
      break;
    }
    const move = addScaled(next.slice(), -1, point);
    const gradientChange = addScaled(nextGradient.slice(), -1, gradient);
    const curvature = dot(move, gradientChange);
    if (curvature > 0) steps = [{ move, gradientChange, curvature }, ...steps.slice(0, REMEMBERED_STEPS - 1)];
    point = next;
    gradient = nextGradient;
  }
  return point;
}
