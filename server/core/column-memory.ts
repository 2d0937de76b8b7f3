/**
 * Memory for columns. A thread decodes thousands of small columns a second, and getting each from the system and
 * through the garbage collector costs more than filling it, so short-lived ones reuse one area.
 */

const AREA_VALUES = 1 << 22;

let area: Float64Array | undefined;
/** How much of the area is in use; undefined outside `withTemporaryColumns`. */
let used: number | undefined;

/** Room for a column, with arbitrary contents. */
export function allocateValues(count: number): Float64Array {
  if (used === undefined || used + count > AREA_VALUES) return new Float64Array(count);
  area ??= new Float64Array(AREA_VALUES);
  used += count;
  return area.subarray(used - count, used);
}

/** Room for row numbers, with arbitrary contents. */
export function allocateIndexes(count: number): Uint32Array {
  const { buffer, byteOffset } = allocateValues(Math.ceil(count / 2));
  return new Uint32Array(buffer, byteOffset, count);
}

/** Runs synchronous `work` whose result holds none of the columns that it makes. Their memory is reused afterwards. */
export function withTemporaryColumns<T>(work: () => T): T {
  const before = used;
  used ??= 0;
  try {
    return work();
  } finally {
    used = before;
  }
}
