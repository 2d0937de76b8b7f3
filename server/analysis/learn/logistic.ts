/**
 * Multinomial logistic regression on standardised features. It minimises the summed log loss plus half the squared
 * weights, which keeps them finite where classes can be told apart without error.
 */
import type { Rows } from './bins.ts';
import { toProbabilities } from './boosting.ts';
import type { Examples } from './examples.ts';
import { ABREAST, type Inputs, LogisticLoss, writeScores } from './logistic-loss.ts';
import { minimise } from './minimise.ts';

export interface Scaling {
  /** For each feature. A value that is missing or infinite counts as the mean. */
  readonly means: readonly number[];
  /** For each feature: one over its standard deviation, or 0 if it is constant. */
  readonly scales: readonly number[];
}

export interface Logistic extends Scaling {
  /** For each class: a weight for each feature, and then the intercept. */
  readonly weights: readonly number[];
}

/** For the gradient of the mean loss. */
const TOLERANCE = 1e-6;
/** A part of the rows tells the weights only roughly. */
const START_TOLERANCE = 1e-4;
const THINNING = 7;
const MIN_THINNED_ROWS = 300;

function scalingOf({ values, features }: Rows): Scaling {
  const means: number[] = [];
  const scales: number[] = [];
  for (let feature = 0; feature < features; feature++) {
    let count = 0;
    let mean = 0;
    let squares = 0;
    for (let at = feature; at < values.length; at += features) {
      if (!Number.isFinite(values[at])) continue;
      const deviation = values[at] - mean;
      mean += deviation / ++count;
      squares += deviation * (values[at] - mean);
    }
    means.push(mean);
    scales.push(squares > 0 ? Math.sqrt(count / squares) : 0);
  }
  return { means, scales };
}

function standardise({ values, features }: Rows, { means, scales }: Scaling): Inputs {
  const count = values.length / features;
  const inputs = new Float64Array(ABREAST * Math.ceil(count / ABREAST) * (features + 1));
  for (let at = 0, cell = 0; at < values.length; ) {
    for (let feature = 0; feature < features; feature++, at++) {
      inputs[cell++] = Number.isFinite(values[at]) ? (values[at] - means[feature]) * scales[feature] : 0;
    }
    inputs[cell++] = 1;
  }
  return { values: inputs, width: features + 1, count };
}

function everyNth({ rows: { values, features }, labels, classes }: Examples, nth: number): Examples {
  const fewer = new Uint16Array(Math.floor(labels.length / nth)).map((_, row) => labels[row * nth]);
  const picked = new Float32Array(fewer.length * features);
  for (let row = 0; row < fewer.length; row++) {
    for (let at = 0; at < features; at++) picked[row * features + at] = values[row * nth * features + at];
  }
  return { rows: { values: picked, features }, labels: fewer, classes };
}

/**
 * The search starts from the weights of a part of the rows, so that most of its steps are cheap. `penalty` is that
 * part's share of all rows, which keeps the balance between loss and weights.
 */
function weightsOf(examples: Examples, scaling: Scaling, penalty: number): Float64Array {
  const { rows, labels, classes } = examples;
  const start =
    labels.length >= THINNING * MIN_THINNED_ROWS
      ? weightsOf(everyNth(examples, THINNING), scaling, penalty / THINNING)
      : new Float64Array(classes * (rows.features + 1));
  return minimise(
    new LogisticLoss(standardise(rows, scaling), labels, classes, penalty),
    start,
    penalty < 1 ? START_TOLERANCE : TOLERANCE,
  );
}

export function fitLogistic(examples: Examples): Logistic {
  const scaling = scalingOf(examples.rows);
  return { ...scaling, weights: Array.from(weightsOf(examples, scaling, 1)) };
}

export function logisticProbabilities(model: Logistic, classes: number, rows: Rows): Float64Array {
  const inputs = standardise(rows, model);
  const chances = new Float64Array((inputs.values.length / inputs.width) * classes);
  writeScores(inputs, Float64Array.from(model.weights), chances);
  toProbabilities(chances, classes);
  return chances.subarray(0, inputs.count * classes);
}
