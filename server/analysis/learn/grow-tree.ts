/** Grows one tree on binned rows, for boosting, decision trees and forests alike. */
import type { BinnedRows } from './bins.ts';
import { LEAF, type Tree } from './tree.ts';

export interface Split {
  readonly feature: number;
  /** The last bin that goes to the first child. */
  readonly bin: number;
}

/** Finds a node's split from histograms of its rows. */
export interface Splitter {
  /** Leaves rows on both sides. None makes the node a leaf. */
  bestSplit(rows: Uint32Array): Split | undefined;
  /** For a splitter that hands sums down the tree. Without it, one splitter serves all nodes. */
  forChildren?(parts: readonly Uint32Array[]): Splitter[];
}

export interface Growth {
  readonly binned: BinnedRows;
  readonly maxDepth: number;
  /** For the root. */
  readonly splitter: Splitter;
  readonly leafOf: (rows: Uint32Array) => number[];
}

type Node = { readonly leaf: number[] } | { readonly split: Split; readonly children: readonly Node[] };

/** Reorders `rows` into those of the two children. Each part keeps its order, so that memory is read in order. */
function partition(rows: Uint32Array, column: Uint8Array, lastBin: number, above: Uint32Array): Uint32Array[] {
  let countBelow = 0;
  for (let at = 0; at < rows.length; at++) {
    const row = rows[at];
    rows[countBelow] = row;
    above[at - countBelow] = row;
    countBelow += +(column[row] <= lastBin);
  }
  for (let at = countBelow; at < rows.length; at++) rows[at] = above[at - countBelow];
  return [rows.subarray(0, countBelow), rows.subarray(countBelow)];
}

function treeOf(root: Node, { edges }: BinnedRows): Tree {
  const features: number[] = [];
  const thresholds: number[] = [];
  const leaves: number[] = [];
  const nodes = [root];
  for (const node of nodes) {
    if ('leaf' in node) {
      features.push(LEAF);
      for (const value of node.leaf) leaves.push(value);
    } else {
      features.push(node.split.feature);
      thresholds.push(edges[node.split.feature][node.split.bin]);
      nodes.push(node.children[0], node.children[1]);
    }
  }
  return { features, thresholds, leaves };
}

/** Grows a tree on some of the rows. It reorders `allRows`. */
export function growTree(growth: Growth, allRows: Uint32Array): Tree {
  const { binned, maxDepth, leafOf } = growth;
  const spare = new Uint32Array(allRows.length);
  function growNode(rows: Uint32Array, splitter: Splitter, depth: number): Node {
    const split = depth < maxDepth ? splitter.bestSplit(rows) : undefined;
    if (split === undefined) return { leaf: leafOf(rows) };
    const parts = partition(rows, binned.columns[split.feature], split.bin, spare);
    const splitters = depth + 1 < maxDepth ? splitter.forChildren?.(parts) : undefined;
    const first = growNode(parts[0], splitters?.[0] ?? splitter, depth + 1);
    return { split, children: [first, growNode(parts[1], splitters?.[1] ?? splitter, depth + 1)] };
  }
  return treeOf(growNode(allRows, growth.splitter, 0), binned);
}
