/** The loss of logistic regression with its derivatives. Weights are class after class, each ending in the intercept. */
import { toProbabilities } from './boosting.ts';

/** Standardised rows, each ending in a 1 for the intercept. */
export interface Inputs {
  readonly values: Float64Array;
  readonly width: number;
  readonly count: number;
}

/** Rows are taken this many at a time, which saves most reads of the weights. `Inputs` is filled up with zeros. */
export const ABREAST = 4;
/** For each pair of classes and each input, about so many rows stand for all in the first Hessian. */
const SAMPLED_ROWS_PER_INPUT = 20;
/** Each Hessian takes more, so that a search that wild rows hold up ends with exact ones. */
const SAMPLE_GROWTH = 1.15;
/** Shifting all intercepts alike changes nothing, so without this the Hessian would have no inverse. */
const INTERCEPT_CURVATURE = 1e-6;

/** `scores` has room for the rows that fill `inputs` up. */
export function writeScores({ values, width }: Inputs, weights: Float64Array, scores: Float64Array): void {
  const classes = (weights.length / width) | 0;
  for (let start = 0, cell = 0; start < values.length; start += ABREAST * width, cell += ABREAST * classes) {
    for (let label = 0, weightAt = 0; label < classes; label++) {
      let a = 0;
      let b = 0;
      let c = 0;
      let d = 0;
      for (let at = start; at < start + width; at++) {
        const weight = weights[weightAt++];
        a += weight * values[at];
        b += weight * values[(at + width) | 0];
        c += weight * values[(at + width + width) | 0];
        d += weight * values[(at + width + width + width) | 0];
      }
      scores[cell + label] = a;
      scores[cell + label + classes] = b;
      scores[cell + label + 2 * classes] = c;
      scores[cell + label + 3 * classes] = d;
    }
  }
}

/** Adds each row times each class's error to that class's sums. */
function addErrors({ values, width }: Inputs, errors: Float64Array, sums: Float64Array): void {
  const classes = (sums.length / width) | 0;
  for (let start = 0, cell = 0; start < values.length; start += ABREAST * width, cell += ABREAST * classes) {
    for (let label = 0, sumAt = 0; label < classes; label++) {
      const a = errors[cell + label];
      const b = errors[cell + label + classes];
      const c = errors[cell + label + 2 * classes];
      const d = errors[cell + label + 3 * classes];
      for (let at = start; at < start + width; at++) {
        sums[sumAt++] +=
          a * values[at] +
          b * values[(at + width) | 0] +
          (c * values[(at + width + width) | 0] + d * values[(at + width + width + width) | 0]);
      }
    }
  }
}

/** The summed log loss plus `penalty` times half the squared weights other than intercepts, divided by the number of rows. */
export class LogisticLoss {
  private readonly inputs: Inputs;
  private readonly labels: Uint16Array;
  private readonly classes: number;
  private readonly penalty: number;
  private readonly chances: Float64Array;
  private readonly errors: Float64Array;
  private readonly squaredLengths: Float64Array;
  private sampledRowsPerInput = SAMPLED_ROWS_PER_INPUT;

  constructor(inputs: Inputs, labels: Uint16Array, classes: number, penalty: number) {
    const { values, width, count } = inputs;
    this.inputs = inputs;
    this.labels = labels;
    this.classes = classes;
    this.penalty = penalty;
    this.chances = new Float64Array((values.length / width) * classes);
    this.errors = new Float64Array(this.chances.length);
    this.squaredLengths = new Float64Array(count);
    for (let row = 0; row < count; row++) {
      for (let at = row * width; at < (row + 1) * width; at++) this.squaredLengths[row] += values[at] * values[at];
    }
  }

  /** Also writes the gradient. */
  valueAt(weights: Float64Array, gradient: Float64Array): number {
    const { inputs, errors } = this;
    writeScores(inputs, weights, errors);
    this.chances.set(errors);
    toProbabilities(this.chances, this.classes);
    let loss = this.writeErrors();
    for (let at = 0; at < weights.length; at++) {
      gradient[at] = (at + 1) % inputs.width === 0 ? 0 : this.penalty * weights[at];
      loss += (gradient[at] * weights[at]) / 2;
    }
    addErrors(inputs, errors, gradient);
    for (let at = 0; at < weights.length; at++) gradient[at] /= inputs.count;
    return loss / inputs.count;
  }

  /**
   * An estimate of the Hessian where the value was last taken. It is a sum over the pairs of classes, to which only
   * rows in doubt between the two add much. Its error slows the search a little, but does not move the minimum.
   */
  hessian(): Float64Array {
    const { classes, inputs } = this;
    const { width, count } = inputs;
    const size = classes * width;
    const hessian = new Float64Array(size * size);
    for (let at = 0; at < size; at++)
      hessian[at * size + at] = ((at + 1) % width ? this.penalty : INTERCEPT_CURVATURE) / count;
    for (let first = 0; first < classes; first++) {
      for (let second = 0; second < first; second++) {
        addPair(hessian, size, this.curvatureBetween(first, second), width, first * width, second * width);
      }
    }
    this.sampledRowsPerInput *= SAMPLE_GROWTH;
    return hessian;
  }

  /** Turns the scores in `errors` into errors, and gives the log loss. */
  private writeErrors(): number {
    const { labels, classes, chances, errors } = this;
    let loss = 0;
    for (let row = 0; row < labels.length; row++) {
      const own = row * classes + labels[row];
      // By way of the likeliest class, since an outlier's own chance can round to zero.
      let likeliest = own;
      for (let at = row * classes; at < (row + 1) * classes; at++) if (chances[at] > chances[likeliest]) likeliest = at;
      loss += errors[likeliest] - errors[own] - Math.log(chances[likeliest]);
    }
    errors.set(chances);
    for (let row = 0; row < labels.length; row++) errors[row * classes + labels[row]] -= 1;
    return loss;
  }

  /** The lower half of the mean of each row times itself and both chances, from rows drawn by how much they add. */
  private curvatureBetween(first: number, second: number): Float64Array {
    const { classes, chances, squaredLengths } = this;
    const { values, width, count } = this.inputs;
    let total = 0;
    for (let row = 0, cell = 0; row < count; row++, cell += classes) {
      total += chances[cell + first] * chances[cell + second] * squaredLengths[row];
    }
    const stride = total / (this.sampledRowsPerInput * width);
    const sums = new Float64Array(width * width);
    for (let row = 0, cell = 0, owed = 0; row < count; row++, cell += classes) {
      const own = chances[cell + first] * chances[cell + second] * squaredLengths[row];
      if (own < stride) {
        owed += own;
        if (owed < stride) continue;
        owed -= stride;
      }
      addSquare(sums, values, row * width, width, Math.max(own, stride) / (squaredLengths[row] * count));
    }
    return sums;
  }
}

function addSquare(sums: Float64Array, values: Float64Array, start: number, width: number, weight: number): void {
  for (let i = 0; i < width; i++) {
    const factor = weight * values[start + i];
    for (let j = 0, cell = i * width; j <= i; j++) sums[cell++] += factor * values[(start + j) | 0];
  }
}

/** Adds a pair's curvature to the block of each of its classes, and takes it from the lower block between them. */
function addPair(
  hessian: Float64Array,
  size: number,
  curvature: Float64Array,
  width: number,
  first: number,
  second: number,
): void {
  for (let i = 0; i < width; i++) {
    for (let j = 0; j < width; j++) {
      const value = curvature[Math.max(i, j) * width + Math.min(i, j)];
      hessian[(first + i) * size + first + j] += value;
      hessian[(second + i) * size + second + j] += value;
      hessian[(first + i) * size + second + j] -= value;
    }
  }
}
