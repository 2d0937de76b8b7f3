/**
 * The splits of decision trees and random forests: each most lowers the Gini impurity. That is the gain of
 * `gradient-splitter.ts` with one-hot classes as targets, but here a row adds to one count and not to a sum for each
 * class, and only the classes in the node and the features drawn for it are counted.
 */
import type { Random } from '../../core/random.ts';
import type { BinnedRows } from './bins.ts';
import type { Split, Splitter } from './grow-tree.ts';

export interface ClassSample {
  readonly binned: BinnedRows;
  readonly labels: Uint16Array;
  readonly classes: number;
  /** How often each row counts. A tree grows on those that count at least once. */
  readonly weights: Uint8Array;
  /** How many features to try at each split. Those that are constant in the node do not count. */
  readonly triedFeatures: number;
}

export class GiniSplitter implements Splitter {
  private readonly sample: ClassSample;
  private readonly random: Random;
  private readonly features: Uint32Array;
  /** The classes in the node get a slot each. */
  private readonly slotOfClass: Int32Array;
  private slots = 0;
  private readonly totals: Int32Array;
  private readonly below: Int32Array;
  /** For each row of the node, in its order: its weight in the low byte, and its slot above that. */
  private readonly entries: Int32Array;
  /** For each bin and slot. All zero between uses. */
  private readonly histogram: Int32Array;
  private bestScore = 0;
  private bestFeature = 0;
  private bestBin = 0;

  constructor(sample: ClassSample, random: Random) {
    const { binned, classes } = sample;
    this.sample = sample;
    this.random = random;
    this.features = Uint32Array.from(binned.columns.keys());
    this.slotOfClass = new Int32Array(classes);
    this.totals = new Int32Array(classes);
    this.below = new Int32Array(classes);
    this.entries = new Int32Array(binned.count);
    this.histogram = new Int32Array(binned.bins * classes);
  }

  bestSplit(rows: Uint32Array): Split | undefined {
    const { features, sample } = this;
    const weight = this.enter(rows);
    if (this.slots < 2) return undefined;
    this.bestScore = 0;
    for (let drawn = 0, tried = 0; drawn < features.length && tried < sample.triedFeatures; drawn++) {
      const place = drawn + this.random.below(features.length - drawn);
      const feature = features[place];
      features[place] = features[drawn];
      features[drawn] = feature;
      this.count(rows, sample.binned.columns[feature]);
      if (this.scan(feature, weight)) tried++;
    }
    return this.bestScore > 0 ? { feature: this.bestFeature, bin: this.bestBin } : undefined;
  }

  /** Gives the weight of the rows. */
  private enter(rows: Uint32Array): number {
    const { slotOfClass, totals, entries } = this;
    const { labels, weights } = this.sample;
    for (let label = 0; label < totals.length; label++) {
      slotOfClass[label] = -1;
      totals[label] = 0;
    }
    let slots = 0;
    let nodeWeight = 0;
    for (let at = 0; at < rows.length; at++) {
      const label = labels[rows[at]];
      const weight = weights[rows[at]];
      if (slotOfClass[label] < 0) slotOfClass[label] = slots++;
      const slot = slotOfClass[label];
      totals[slot] += weight;
      nodeWeight += weight;
      entries[at] = (slot << 8) | weight;
    }
    this.slots = slots;
    return nodeWeight;
  }

  private count(rows: Uint32Array, column: Uint8Array): void {
    const { histogram, entries, slots } = this;
    for (let at = 0; at < rows.length; at++) {
      const entry = entries[at];
      histogram[(Math.imul(column[rows[at]], slots) + (entry >> 8)) | 0] += entry & 0xff;
    }
  }

  /** Scores each cut between two filled bins, and clears the histogram. Tells whether there was any. */
  private scan(feature: number, nodeWeight: number): boolean {
    const { histogram, totals, below, slots } = this;
    for (let slot = 0; slot < slots; slot++) below[slot] = 0;
    let weightBelow = 0;
    let lastBin = -1;
    let hasCut = false;
    for (let bin = 0, cell = 0; weightBelow < nodeWeight; bin++, cell += slots) {
      let binWeight = 0;
      for (let slot = 0; slot < slots; slot++) binWeight += histogram[cell + slot];
      if (binWeight === 0) continue;
      let squaresBelow = 0;
      let squaresAbove = 0;
      for (let slot = 0; slot < slots; slot++) {
        const countBelow = below[slot];
        const countAbove = totals[slot] - countBelow;
        squaresBelow += countBelow * countBelow;
        squaresAbove += countAbove * countAbove;
        below[slot] = countBelow + histogram[cell + slot];
        histogram[cell + slot] = 0;
      }
      hasCut = lastBin >= 0;
      const score = hasCut ? squaresBelow / weightBelow + squaresAbove / (nodeWeight - weightBelow) : 0;
      if (score > this.bestScore) {
        this.bestScore = score;
        this.bestFeature = feature;
        // In the middle of any empty bins, as far as can be from the rows on both sides.
        this.bestBin = (lastBin + bin - 1) >> 1;
      }
      weightBelow += binWeight;
      lastBin = bin;
    }
    return hasCut;
  }
}
