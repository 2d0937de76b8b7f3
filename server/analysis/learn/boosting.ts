/** Gradient boosting for classes (Friedman 2001). One tree serves all classes, which makes it that much faster to use. */
import { Random } from '../../core/random.ts';
import { binRows, type Rows } from './bins.ts';
import { Forest } from './forest.ts';
import { gradientSplitter } from './gradient-splitter.ts';
import { growTree } from './grow-tree.ts';
import type { Tree } from './tree.ts';

export interface LabelledRows extends Rows {
  readonly classes: number;
  readonly classOfRow: Uint8Array;
  /** About 1 on average. */
  readonly weights: Float32Array;
}

export interface BoostingSettings {
  readonly trees: number;
  readonly maxDepth: number;
  readonly learningRate: number;
  /** The shares of the rows and of the features that each tree sees. */
  readonly rowShare: number;
  readonly featureShare: number;
  /** As in `Gradients`. */
  readonly minLeafWeight: number;
  readonly damping: number;
}

const BINS = 64;
/** Leaves are rounded as they are made, so that a model is short to write and reads back exactly. */
const LEAF_STEPS = 100;
/** Newton's step overshoots where a class is given next to no chance. */
const MAX_STEP = 4;

/** Turns each row's summed leaves into the probabilities of its classes, in place. */
export function toProbabilities(scores: Float64Array, classes: number): void {
  for (let start = 0; start < scores.length; start += classes) {
    const end = start + classes;
    let highest = scores[start];
    for (let at = start + 1; at < end; at++) highest = Math.max(highest, scores[at]);
    let total = 0;
    for (let at = start; at < end; at++) {
      scores[at] = Math.exp(scores[at] - highest);
      total += scores[at];
    }
    for (let at = start; at < end; at++) scores[at] /= total;
  }
}

/** For each row: the log loss's curvature summed over the classes, then its slope for each. */
function writeTargets(
  { classes, classOfRow, weights }: LabelledRows,
  chances: Float64Array,
  targets: Float64Array,
): void {
  for (let row = 0; row < weights.length; row++) {
    let curvature = 0;
    for (let output = 0; output < classes; output++) {
      const chance = chances[row * classes + output];
      curvature += chance * (1 - chance);
      targets[row * (classes + 1) + 1 + output] = weights[row] * (+(classOfRow[row] === output) - chance);
    }
    targets[row * (classes + 1)] = weights[row] * curvature;
  }
}

function newtonStep(
  data: LabelledRows,
  chances: Float64Array,
  rows: Uint32Array,
  settings: BoostingSettings,
): number[] {
  const { classes, classOfRow, weights } = data;
  return Array.from({ length: classes }, (_, output) => {
    let slope = 0;
    let curvature = settings.damping;
    for (let at = 0; at < rows.length; at++) {
      const chance = chances[rows[at] * classes + output];
      slope += weights[rows[at]] * (+(classOfRow[rows[at]] === output) - chance);
      curvature += weights[rows[at]] * chance * (1 - chance);
    }
    const step = Math.max(-MAX_STEP, Math.min(MAX_STEP, slope / curvature));
    // Adding zero turns -0, which JSON cannot hold, into 0.
    return Math.round(settings.learningRate * step * LEAF_STEPS) / LEAF_STEPS + 0;
  });
}

/** A random share of the numbers below `count`, in order. Its size is exact, and at least one. */
function sample(count: number, share: number, random: Random): Uint32Array {
  const chosen = new Uint32Array(Math.ceil(count * share));
  for (let item = 0, taken = 0; taken < chosen.length; item++) {
    if (random.next() * (count - item) < chosen.length - taken) chosen[taken++] = item;
  }
  return chosen;
}

/** The same rows and settings always give the same trees. */
export function boostTrees(data: LabelledRows, settings: BoostingSettings): Tree[] {
  const binned = binRows(data, BINS);
  const outputs = data.classes;
  const scores = new Float64Array(binned.count * outputs);
  const chances = new Float64Array(scores.length);
  const targets = new Float64Array(binned.count * (outputs + 1));
  const leafOf = (rows: Uint32Array): number[] => newtonStep(data, chances, rows, settings);
  return Array.from({ length: settings.trees }, (_, round) => {
    const random = new Random(round);
    chances.set(scores);
    toProbabilities(chances, outputs);
    writeTargets(data, chances, targets);
    const features = Array.from(sample(data.features, settings.featureShare, random));
    const rows = sample(binned.count, settings.rowShare, random);
    const splitter = gradientSplitter({ ...settings, binned, outputs, targets, features }, rows);
    const tree = growTree({ binned, maxDepth: settings.maxDepth, splitter, leafOf }, rows);
    new Forest([tree], outputs).addLeaves(data, scores);
    return tree;
  });
}
