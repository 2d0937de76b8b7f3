/** Minimises a smooth convex function: by Newton's method, or by L-BFGS (Nocedal 1980) if it has many variables. */

export interface Objective {
  /** Also writes the gradient. */
  valueAt(point: Float64Array, gradient: Float64Array): number;
  /** Where the value was last taken, row after row. It is positive definite, and only its lower half is read. */
  hessian(): Float64Array;
}

interface Step {
  readonly move: Float64Array;
  readonly gradientChange: Float64Array;
  /** The dot product of those two. */
  readonly curvature: number;
}

/** Solving for more takes longer than the many more steps of L-BFGS. */
const MAX_NEWTON_VARIABLES = 500;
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

/** Solves `matrix` × x = `vector` by Cholesky's method, which overwrites the matrix. */
function solve(matrix: Float64Array, vector: Float64Array): Float64Array {
  const size = vector.length;
  const x = vector.slice();
  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) {
      let rest = matrix[i * size + j];
      for (let a = i * size, b = j * size; a < i * size + j; ) rest -= matrix[a++] * matrix[b++];
      matrix[i * size + j] = j < i ? rest / matrix[j * size + j] : Math.sqrt(Math.max(rest, Number.EPSILON));
      x[i] = j < i ? x[i] - matrix[i * size + j] * x[j] : x[i] / matrix[i * size + i];
    }
  }
  for (let i = size - 1; i >= 0; i--) {
    x[i] /= matrix[i * size + i];
    for (let j = 0; j < i; j++) x[j] -= matrix[i * size + j] * x[i];
  }
  return x;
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
  const isSmall = start.length <= MAX_NEWTON_VARIABLES;
  let point = start;
  let gradient = new Float64Array(start.length);
  let value = objective.valueAt(point, gradient);
  let steps: Step[] = [];
  for (let taken = 0; taken < MAX_STEPS && gradient.some((slope) => Math.abs(slope) > tolerance); taken++) {
    const ascent = isSmall ? solve(objective.hessian(), gradient) : ascentOf(gradient, steps);
    const promised = MIN_FALL * dot(ascent, gradient);
    const nextGradient = new Float64Array(start.length);
    let next = point;
    for (let length = 1; ; length /= 2) {
      if (length < MIN_STEP_LENGTH) return point;
      next = addScaled(point.slice(), -length, ascent);
      const nextValue = objective.valueAt(next, nextGradient);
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
