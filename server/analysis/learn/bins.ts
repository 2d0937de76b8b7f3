/** Rows of numbers, one after another. NaN is a missing value, and counts as lower than any other. */
export interface Rows {
  readonly values: Float32Array;
  readonly features: number;
}

/** Rows with each value replaced by its bin, so that a split is found from a histogram and not by sorting. */
export interface BinnedRows {
  readonly count: number;
  /** No feature has more. */
  readonly bins: number;
  /** For each feature, ascending. A value's bin is the number of edges that it is above. */
  readonly edges: readonly (readonly number[])[];
  /** For each feature, each row's bin. */
  readonly columns: readonly Uint8Array[];
}

/** A bin's number must fit in a byte. */
export const MAX_BINS = 256;
const SAMPLED_ROWS = 20_000;
/** Keeps missing values apart from all others. Unlike minus infinity, JSON can hold it. */
const LOWEST_EDGE = -3e38;

/** A number from `low` up to, but not including, `high`: near their middle, and short to write. */
function edgeBetween(low: number, high: number): number {
  for (let digits = 2; digits < 9; digits++) {
    const edge = Number(((low + high) / 2).toPrecision(digits));
    if (edge > low && edge < high) return edge;
  }
  return low;
}

/** The values of evenly spaced rows, without those that are missing or too great for an edge, ascending. */
function sortedSample({ values, features }: Rows, feature: number, size: number): Float32Array {
  const count = values.length / features;
  const sample = new Float32Array(size);
  let kept = 0;
  for (let at = 0; at < size; at++) {
    const value = values[Math.floor((at * count) / size) * features + feature];
    if (Math.abs(value) < -LOWEST_EDGE) sample[kept++] = value;
  }
  return sample.subarray(0, kept).sort();
}

function edgesOf(rows: Rows, feature: number, bins: number): number[] {
  const size = Math.min(rows.values.length / rows.features, SAMPLED_ROWS);
  const sorted = sortedSample(rows, feature, size);
  const edges = sorted.length > 0 && sorted.length < size ? [LOWEST_EDGE] : [];
  for (let binStart = 0, at = 1; at < sorted.length && edges.length < bins - 1; at++) {
    const isFull = at - binStart >= (sorted.length - binStart) / (bins - edges.length);
    // A value that fills a bin by itself gets its own, or the rarer values just below it could not be told from it.
    const startsCommonValue = sorted[at] === sorted[at + Math.floor(sorted.length / bins)];
    if (sorted[at] === sorted[at - 1] || !(isFull || startsCommonValue)) continue;
    edges.push(edgeBetween(sorted[at - 1], sorted[at]));
    binStart = at;
  }
  return edges;
}

/** Cuts each feature at its quantiles, into at most `bins`, which is from 2 to `MAX_BINS`. */
export function binRows(rows: Rows, bins: number): BinnedRows {
  const { values, features } = rows;
  const count = values.length / features;
  const edges = Array.from({ length: features }, (_, feature) => edgesOf(rows, feature, bins));
  const firstStep = 2 ** Math.ceil(Math.log2(bins) - 1);
  const columns = edges.map((own, feature) => {
    const padded = new Float64Array(MAX_BINS).fill(Number.POSITIVE_INFINITY);
    padded.set(own);
    const column = new Uint8Array(count);
    for (let row = 0; row < count; row++) {
      const value = values[row * features + feature];
      let bin = 0;
      for (let step = firstStep | 0; step > 0; step >>= 1) bin += step * +(value > padded[bin + step - 1]);
      column[row] = bin;
    }
    return column;
  });
  return { count, bins, edges, columns };
}
