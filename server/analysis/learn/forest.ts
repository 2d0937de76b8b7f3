import type { Rows } from './bins.ts';
import { LEAF, type Tree } from './tree.ts';

/** Trees that a row goes down side by side, which is twice as fast: the processor overlaps their waits for memory. */
const ABREAST = 4;

/** Trees laid out for speed. A leaf leads to itself, so every row takes the same number of steps, with no branch. */
export class Forest {
  private readonly outputs: number;
  /** Filled up to a multiple of `ABREAST` with node 0, which is a leaf of zeros. */
  private readonly roots: Int32Array;
  private readonly depths: Int32Array;
  private readonly features: Int32Array;
  private readonly thresholds: Float64Array;
  private readonly firstChildren: Int32Array;
  /** `outputs` for each node. */
  private readonly values: Float64Array;

  constructor(trees: readonly Tree[], outputs: number) {
    const nodes = trees.reduce((sum, tree) => sum + tree.features.length, 1);
    this.outputs = outputs;
    this.roots = new Int32Array(ABREAST * Math.ceil(trees.length / ABREAST));
    this.depths = new Int32Array(this.roots.length);
    this.features = new Int32Array(nodes);
    this.thresholds = new Float64Array(nodes).fill(Number.POSITIVE_INFINITY);
    this.firstChildren = new Int32Array(nodes).map((_, node) => node);
    this.values = new Float64Array(nodes * outputs);
    let root = 1;
    for (const [index, tree] of trees.entries()) {
      this.roots[index] = root;
      this.depths[index] = this.layOut(tree, root);
      root += tree.features.length;
    }
  }

  /** Adds the leaf that each row reaches in each tree to `sums`, which has `outputs` values for each row. */
  addLeaves({ values, features }: Rows, sums: Float64Array): void {
    for (let row = 0; row * features < values.length; row++)
      this.addRow(values, row * features, sums, row * this.outputs);
  }

  /** `| 0` spares a check for overflow. */
  private addRow(cells: Float32Array, start: number, sums: Float64Array, firstSum: number): void {
    const { outputs, roots, depths, features, thresholds, firstChildren, values } = this;
    for (let tree = 0; tree < roots.length; tree += ABREAST) {
      let a = roots[tree];
      let b = roots[tree + 1];
      let c = roots[tree + 2];
      let d = roots[tree + 3];
      for (let left = Math.max(depths[tree], depths[tree + 1], depths[tree + 2], depths[tree + 3]); left > 0; left--) {
        a = (firstChildren[a] + +(cells[(start + features[a]) | 0] > thresholds[a])) | 0;
        b = (firstChildren[b] + +(cells[(start + features[b]) | 0] > thresholds[b])) | 0;
        c = (firstChildren[c] + +(cells[(start + features[c]) | 0] > thresholds[c])) | 0;
        d = (firstChildren[d] + +(cells[(start + features[d]) | 0] > thresholds[d])) | 0;
      }
      a = Math.imul(a, outputs);
      b = Math.imul(b, outputs);
      c = Math.imul(c, outputs);
      d = Math.imul(d, outputs);
      for (let at = 0; at < outputs; at++) {
        sums[(firstSum + at) | 0] +=
          values[(a + at) | 0] + values[(b + at) | 0] + values[(c + at) | 0] + values[(d + at) | 0];
      }
    }
  }

  /** Gives the tree's depth. */
  private layOut({ features, thresholds, leaves }: Tree, root: number): number {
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
    return depthOfNode[features.length - 1];
  }
}
