import type { Rows } from './bins.ts';
import { LEAF, type Tree } from './tree.ts';

/** Rows that go through each tree together. They, and the tree, fit the processor's cache. */
export const BLOCK_ROWS = 32;

/** Trees laid out for speed. A leaf leads to itself, so every row takes the same number of steps, with no branch. */
export class Forest {
  private readonly outputs: number;
  private readonly roots: number[] = [];
  private readonly depths: number[] = [];
  private readonly features: Int32Array;
  private readonly thresholds: Float64Array;
  private readonly firstChildren: Int32Array;
  /** `outputs` for each node. */
  private readonly values: Float64Array;
  private readonly nodeOfRow = new Int32Array(BLOCK_ROWS);

  constructor(trees: readonly Tree[], outputs: number) {
    const nodes = trees.reduce((sum, tree) => sum + tree.features.length, 0);
    this.outputs = outputs;
    this.features = new Int32Array(nodes);
    this.thresholds = new Float64Array(nodes).fill(Number.POSITIVE_INFINITY);
    this.firstChildren = new Int32Array(nodes).map((_, node) => node);
    this.values = new Float64Array(nodes * outputs);
    let root = 0;
    for (const tree of trees) {
      this.layOut(tree, root);
      root += tree.features.length;
    }
  }

  /** Adds the leaf that each row reaches in each tree to `sums`, which has `outputs` values for each row. */
  addLeaves(rows: Rows, sums: Float64Array): void {
    const count = rows.values.length / rows.features;
    for (let first = 0; first < count; first += BLOCK_ROWS) {
      this.addBlock(rows, first, Math.min(BLOCK_ROWS, count - first), sums);
    }
  }

  private addBlock({ values: cells, features: width }: Rows, first: number, count: number, sums: Float64Array): void {
    const { outputs, roots, depths, features, thresholds, firstChildren, values, nodeOfRow } = this;
    for (let tree = 0; tree < roots.length; tree++) {
      for (let row = 0; row < count; row++) nodeOfRow[row] = roots[tree];
      for (let depth = depths[tree]; depth > 0; depth--) {
        for (let row = 0, start = first * width; row < count; row++, start += width) {
          const node = nodeOfRow[row];
          nodeOfRow[row] = firstChildren[node] + +(cells[start + features[node]] > thresholds[node]);
        }
      }
      for (let row = 0, sum = first * outputs; row < count; row++) {
        for (let value = nodeOfRow[row] * outputs, end = value + outputs; value < end; ) sums[sum++] += values[value++];
      }
    }
  }

  private layOut({ features, thresholds, leaves }: Tree, root: number): void {
    const depthOfNode = [0];
    let splits = 0;
    for (const [node, feature] of features.entries()) {
      if (feature === LEAF) {
        const start = (node - splits) * this.outputs;
        this.values.set(leaves.slice(start, start + this.outputs), (root + node) * this.outputs);
        continue;
      }
      this.features[root + node] = feature;
      this.thresholds[root + node] = thresholds[splits];
      this.firstChildren[root + node] = root + 2 * splits++ + 1;
      depthOfNode.push(depthOfNode[node] + 1, depthOfNode[node] + 1);
    }
    this.roots.push(root);
    this.depths.push(depthOfNode[features.length - 1]);
  }
}
