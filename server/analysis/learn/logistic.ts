/**
 * Multinomial logistic regression on standardised features. It minimises the summed log loss plus half the squared
 * weights, which keeps them finite where classes can be told apart without error.
 */
import type { Rows } from './bins.ts';
import { toProbabilities } from './boosting.ts';
import type { Examples } from './examples.ts';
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

/** Each row gains a 1 at its end, for the intercept. */
function standardise({ values, features }: Rows, { means, scales }: Scaling): Float64Array {
  const inputs = new Float64Array((values.length / features) * (features + 1));
  for (let at = 0, cell = 0; at < values.length; ) {
    for (let feature = 0; feature < features; feature++, at++) {
      inputs[cell++] = Number.isFinite(values[at]) ? (values[at] - means[feature]) * scales[feature] : 0;
    }
    inputs[cell++] = 1;
  }
  return inputs;
}

function writeChances(inputs: Float64Array, weights: Float64Array, classes: number, chances: Float64Array): void {
  const width = weights.length / classes;
  for (let start = 0, cell = 0; start < inputs.length; start += width) {
    for (let first = 0; first < weights.length; first += width) {
      let score = 0;
      for (let at = 0; at < width; at++) score += inputs[start + at] * weights[first + at];
      chances[cell++] = score;
    }
  }
  toProbabilities(chances, classes);
}

export function fitLogistic({ rows, labels, classes }: Examples): Logistic {
  const scaling = scalingOf(rows);
  const inputs = standardise(rows, scaling);
  const width = rows.features + 1;
  const chances = new Float64Array(labels.length * classes);
  function meanLoss(weights: Float64Array, gradient: Float64Array): number {
    writeChances(inputs, weights, classes, chances);
    let loss = 0;
    for (let at = 0; at < weights.length; at++) {
      gradient[at] = at % width < rows.features ? weights[at] : 0;
      loss += gradient[at] ** 2 / 2;
    }
    for (let row = 0; row < labels.length; row++) {
      loss -= Math.log(chances[row * classes + labels[row]]);
      for (let label = 0; label < classes; label++) {
        const error = chances[row * classes + label] - +(label === labels[row]);
        for (let at = 0; at < width; at++) gradient[label * width + at] += error * inputs[row * width + at];
      }
    }
    for (let at = 0; at < weights.length; at++) gradient[at] /= labels.length;
    return loss / labels.length;
  }
  return { ...scaling, weights: Array.from(minimise(meanLoss, new Float64Array(classes * width), TOLERANCE)) };
}

export function logisticProbabilities(model: Logistic, classes: number, rows: Rows): Float64Array {
  const chances = new Float64Array((rows.values.length / rows.features) * classes);
  writeChances(standardise(rows, model), Float64Array.from(model.weights), classes, chances);
  return chances;
}
