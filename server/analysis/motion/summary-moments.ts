/** What is kept of one axis, so that parts of any size and order can be merged. */
export interface Moments {
  readonly count: number;
  readonly mean: number;
  /** The sum of squared deviations from the mean. A sum of plain squares would lose them beside a large mean. */
  readonly squares: number;
  readonly max: number;
  readonly min: number;
}

/** Of one value or more. */
export function momentsOf(values: Float64Array): Moments {
  const count = values.length;
  const first = values[0];
  let max = first;
  let min = first;
  let offsets = 0;
  for (let row = 0; row < count; row++) {
    const value = values[row];
    offsets += value - first;
    if (value > max) max = value;
    if (value < min) min = value;
  }
  const mean = first + offsets / count;
  let squares = 0;
  for (let row = 0; row < count; row++) squares += (values[row] - mean) * (values[row] - mean);
  return { count, mean, squares, max, min };
}

/** The pairwise update of Chan, Golub and LeVeque. */
export function mergeMoments(a: Moments, b: Moments): Moments {
  const count = a.count + b.count;
  const step = b.mean - a.mean;
  return {
    count,
    mean: a.mean + step * (b.count / count),
    squares: a.squares + b.squares + step * step * a.count * (b.count / count),
    max: Math.max(a.max, b.max),
    min: Math.min(a.min, b.min),
  };
}

/** The sample standard deviation, which a single value does not have. */
export function deviationOf({ count, squares }: Moments): number | null {
  return count > 1 ? Math.sqrt(squares / (count - 1)) : null;
}
