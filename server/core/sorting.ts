import { allocateIndexes, allocateValues } from './column-memory.ts';

export function isAscending(values: Float64Array): boolean {
  for (let i = 1; i < values.length; i++) if (values[i] < values[i - 1]) return false;
  return true;
}

/** The first index of ascending `values` whose value is `limit` or more. */
export function lowerBound(values: ArrayLike<number>, limit: number): number {
  let low = 0;
  let high = values.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (values[middle] < limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Rows ordered by group: group `g` has `rows[starts[g]]` up to `rows[starts[g + 1]]`, in their former order. */
export interface Groups {
  readonly rows: Uint32Array;
  readonly starts: Uint32Array;
}

// Both loops hold the count of the current group in a variable: in sorted input, each row would wait for the last.
function countGroups(groupOfRow: Float64Array, counts: Uint32Array): void {
  for (let row = 0, start = 0; row < groupOfRow.length; start = row) {
    const group = groupOfRow[row] | 0;
    while (++row < groupOfRow.length && (groupOfRow[row] | 0) === group);
    counts[group + 1] += row - start;
  }
}

function dealRows(groupOfRow: Float64Array, next: Uint32Array, rows: Uint32Array): void {
  for (let row = 0; row < groupOfRow.length; ) {
    const group = groupOfRow[row] | 0;
    let at = next[group];
    do rows[at++] = row;
    while (++row < groupOfRow.length && (groupOfRow[row] | 0) === group);
    next[group] = at;
  }
}

/** A counting sort of rows by their group, a whole number below `groupCount`. */
export function groupRows(groupOfRow: Float64Array, groupCount: number): Groups {
  const starts = allocateIndexes(groupCount + 1).fill(0);
  countGroups(groupOfRow, starts);
  for (let group = 0; group < groupCount; group++) starts[group + 1] += starts[group];
  const next = allocateIndexes(groupCount + 1);
  next.set(starts);
  const rows = allocateIndexes(groupOfRow.length);
  dealRows(groupOfRow, next, rows);
  return { rows, starts };
}

const INSERTION_SORT_MAX_ROWS = 48;

function sortRange(rows: Uint32Array, start: number, end: number, values: Float64Array): void {
  if (end - start > INSERTION_SORT_MAX_ROWS) {
    rows.subarray(start, end).sort((a, b) => values[a] - values[b] || a - b);
    return;
  }
  for (let i = start + 1; i < end; i++) {
    const row = rows[i];
    let j = i;
    for (; j > start && values[rows[j - 1]] > values[row]; j--) rows[j] = rows[j - 1];
    rows[j] = row;
  }
}

/**
 * The rows in ascending order of their values; equal values keep their order. Times are spread evenly enough that
 * dealing them into as many bins as there are rows leaves little to sort.
 */
export function stableOrder(values: Float64Array): Uint32Array {
  let least = Number.POSITIVE_INFINITY;
  let greatest = Number.NEGATIVE_INFINITY;
  for (let row = 0; row < values.length; row++) {
    if (values[row] < least) least = values[row];
    if (values[row] > greatest) greatest = values[row];
  }
  const binsPerUnit = greatest > least ? (values.length - 1) / (greatest - least) : 0;
  const bins = allocateValues(values.length);
  for (let row = 0; row < values.length; row++) bins[row] = (values[row] - least) * binsPerUnit;
  const { rows, starts } = groupRows(bins, values.length);
  for (let bin = 0; bin < values.length; bin++) {
    if (starts[bin + 1] - starts[bin] > 1) sortRange(rows, starts[bin], starts[bin + 1], values);
  }
  return rows;
}
