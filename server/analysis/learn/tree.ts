/**
 * A binary tree with a vector in each leaf, as plain data. Its nodes are in breadth-first order, so the children of
 * split number `n` are nodes `2n + 1` and `2n + 2`. A row goes to the second if its value is above the threshold.
 */
export interface Tree {
  /** For each node, the feature that it splits on, or `LEAF`. */
  readonly features: readonly number[];
  /** For each split. */
  readonly thresholds: readonly number[];
  /** The vectors of the leaves, one after another. */
  readonly leaves: readonly number[];
}

export const LEAF = -1;
/** Sums of many such values stay finite. */
const MAX_LEAF_VALUE = 1e9;

export function isNumbers(value: unknown): value is number[] {
  return Array.isArray(value) && value.every(Number.isFinite);
}

/** Whether data from outside is a whole tree, in which every row reaches a leaf. */
export function isTree(data: unknown, featureCount: number, outputs: number): data is Tree {
  const { features, thresholds, leaves } = (data ?? {}) as Record<string, unknown>;
  if (!isNumbers(features) || !isNumbers(thresholds) || !isNumbers(leaves)) return false;
  let splits = 0;
  for (const [node, feature] of features.entries()) {
    const hasParent = node <= 2 * splits;
    if (!hasParent || !Number.isInteger(feature) || feature < LEAF || feature >= featureCount) return false;
    if (feature !== LEAF) splits++;
  }
  const isWhole = features.length === 2 * splits + 1 && thresholds.length === splits;
  return (
    isWhole && leaves.length === (splits + 1) * outputs && leaves.every((value) => Math.abs(value) <= MAX_LEAF_VALUE)
  );
}
