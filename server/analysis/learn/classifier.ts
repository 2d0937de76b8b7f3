/** One way to fit, join, use and check a classifier, whatever its learner. */
import { UserError } from '../../core/errors.ts';
import type { Rows } from './bins.ts';
import { growClassTrees } from './class-trees.ts';
import type { Examples } from './examples.ts';
import { Forest } from './forest.ts';
import type { Learner } from './learner.ts';
import { fitLogistic, type Logistic, logisticProbabilities } from './logistic.ts';
import { isNumbers, isTree, type Tree } from './tree.ts';

/** Plain data, which JSON holds exactly. */
export type Classifier = { readonly features: number; readonly classes: number } & (
  | { readonly kind: 'trees'; readonly trees: readonly Tree[] }
  | ({ readonly kind: 'logistic' } & Logistic)
);

/** One of several parts of the work, counted from 0. */
export interface Share {
  readonly index: number;
  readonly of: number;
}

/** Products and sums of such numbers with any row stay finite. */
const MAX_LOGISTIC_VALUE = 1e100;

const forests = new WeakMap<readonly Tree[], Forest>();

/**
 * The same examples, learner and seed always give the same classifier. With `share`, it gives a part for
 * `joinClassifiers`. Only a forest's work can be split: with other learners the first share does it all.
 */
export function fitClassifier(
  examples: Examples,
  learner: Learner,
  seed: number,
  share: Share = { index: 0, of: 1 },
): Classifier {
  if (examples.labels.length === 0) throw new UserError('bad-input', 'There are no examples to learn from.');
  const shape = { features: examples.rows.features, classes: examples.classes };
  if (learner.kind === 'logistic') {
    if (share.index > 0) return { kind: 'trees', ...shape, trees: [] };
    return { kind: 'logistic', ...shape, ...fitLogistic(examples) };
  }
  const trees = learner.kind === 'forest' ? learner.trees : 1;
  const [start, end] = [share.index, share.index + 1].map((index) => Math.ceil((trees * index) / share.of));
  return { kind: 'trees', ...shape, trees: growClassTrees(examples, learner, seed, start, end) };
}

/** From the parts of all shares, in order, the classifier that one fit without shares gives. */
export function joinClassifiers(parts: readonly Classifier[]): Classifier {
  const [first] = parts;
  if (first.kind === 'logistic') return first;
  return { ...first, trees: parts.flatMap((part) => (part.kind === 'trees' ? part.trees : [])) };
}

/** For each row, the probability of each class. */
export function probabilitiesOf(classifier: Classifier, rows: Rows): Float64Array {
  const { features, classes } = classifier;
  if (rows.features !== features) {
    throw new UserError('bad-input', `The model takes ${features} features, but was given ${rows.features}.`);
  }
  if (classifier.kind === 'logistic') return logisticProbabilities(classifier, classes, rows);
  const forest = forests.get(classifier.trees) ?? new Forest(classifier.trees, classes);
  forests.set(classifier.trees, forest);
  const votes = new Float64Array((rows.values.length / features) * classes);
  forest.addLeaves(rows, votes);
  for (let start = 0; start < votes.length; start += classes) {
    let total = 0;
    for (let at = start; at < start + classes; at++) total += votes[at];
    for (let at = start; at < start + classes; at++) votes[at] /= total;
  }
  return votes;
}

function badClassifier(cause: string): UserError {
  return new UserError('bad-input', `The model's classifier is not usable: ${cause}.`);
}

/** Whether each leaf can be scaled to probabilities. */
function hasShares({ leaves }: Tree, classes: number): boolean {
  for (let start = 0; start < leaves.length; start += classes) {
    let total = 0;
    for (let at = start; at < start + classes; at++) total += leaves[at] < 0 ? Number.NaN : leaves[at];
    if (!(total > 0)) return false;
  }
  return true;
}

function checkTrees(trees: unknown, features: number, classes: number): Tree[] {
  if (!Array.isArray(trees) || trees.length === 0) throw badClassifier('it has no trees');
  return trees.map((tree: unknown, index) => {
    if (!isTree(tree, features, classes) || !hasShares(tree, classes)) {
      throw badClassifier(`tree ${index + 1} is damaged`);
    }
    return { features: tree.features, thresholds: tree.thresholds, leaves: tree.leaves };
  });
}

function checkNumbers(values: unknown, name: string, count: number): number[] {
  const isWhole = isNumbers(values) && values.length === count;
  if (isWhole && values.every((value) => Math.abs(value) <= MAX_LOGISTIC_VALUE)) return values;
  throw badClassifier(`its "${name}" must be ${count} numbers of a usable size`);
}

/** Checks all that `probabilitiesOf` relies on in parsed JSON, since a user's file may hold anything. */
export function checkClassifier(json: unknown, features: number, classes: number): Classifier {
  const data = (json ?? {}) as Record<string, unknown>;
  const { kind } = data;
  if (kind !== 'trees' && kind !== 'logistic') throw badClassifier('its "kind" is neither "trees" nor "logistic"');
  if (data.features !== features || data.classes !== classes) {
    throw badClassifier(`it is not for ${features} features and ${classes} classes`);
  }
  if (kind === 'trees') return { kind, features, classes, trees: checkTrees(data.trees, features, classes) };
  const means = checkNumbers(data.means, 'means', features);
  const scales = checkNumbers(data.scales, 'scales', features);
  const weights = checkNumbers(data.weights, 'weights', classes * (features + 1));
  return { kind, features, classes, means, scales, weights };
}
