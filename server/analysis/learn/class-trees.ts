/** Decision trees (Breiman and others 1984) and random forests (Breiman 2001). A leaf holds the shares of the classes. */
import { Random } from '../../core/random.ts';
import { binRows } from './bins.ts';
import type { Examples } from './examples.ts';
import { type ClassSample, GiniSplitter } from './gini-splitter.ts';
import { growTree } from './grow-tree.ts';
import type { Learner } from './learner.ts';
import type { Tree } from './tree.ts';

type TreeLearner = Exclude<Learner, { kind: 'logistic' }>;

/** Leaves are rounded, so that a model is short to write. */
const LEAF_STEPS = 10_000;

function sharesOf({ labels, classes, weights }: ClassSample, rows: Uint32Array): number[] {
  const shares: number[] = [];
  for (let label = 0; label < classes; label++) shares.push(0);
  let total = 0;
  for (let at = 0; at < rows.length; at++) {
    shares[labels[rows[at]]] += weights[rows[at]];
    total += weights[rows[at]];
  }
  for (let label = 0; label < classes; label++) {
    shares[label] = Math.round((shares[label] * LEAF_STEPS) / total) / LEAF_STEPS;
  }
  return shares;
}

/** How often each row comes up in as many draws as there are rows. */
function bootstrap(count: number, random: Random): Uint8Array {
  const weights = new Uint8Array(count);
  for (let draw = 0; draw < count; draw++) weights[random.below(count)]++;
  return weights;
}

function rowsWithWeight(weights: Uint8Array): Uint32Array {
  const rows = new Uint32Array(weights.length);
  let count = 0;
  for (let row = 0; row < weights.length; row++) {
    rows[count] = row;
    count += +(weights[row] > 0);
  }
  return rows.subarray(0, count);
}

/** The learner's trees from number `start` up to `end`. Each depends on the seed and its number, not on the others. */
export function growClassTrees(
  { rows, labels, classes }: Examples,
  learner: TreeLearner,
  seed: number,
  start: number,
  end: number,
): Tree[] {
  if (start === end) return [];
  const binned = binRows(rows, learner.bins);
  const isForest = learner.kind === 'forest';
  const triedFeatures = isForest ? Math.ceil(Math.sqrt(rows.features)) : rows.features;
  return Array.from({ length: end - start }, (_, at) => {
    const random = new Random(seed, start + at);
    const weights = isForest ? bootstrap(binned.count, random) : new Uint8Array(binned.count).fill(1);
    const sample = { binned, labels, classes, weights, triedFeatures };
    const splitter = new GiniSplitter(sample, random);
    const leafOf = (inLeaf: Uint32Array): number[] => sharesOf(sample, inLeaf);
    return growTree({ binned, maxDepth: learner.maxDepth, splitter, leafOf }, rowsWithWeight(weights));
  });
}
