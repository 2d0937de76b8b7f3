export type Row = readonly number[];

export function distanceBetween(a: Row, b: Row): number {
  let squares = 0;
  for (let feature = 0; feature < a.length; feature++) squares += (a[feature] - b[feature]) * (a[feature] - b[feature]);
  return Math.sqrt(squares);
}

/**
 * The mean silhouette (Rousseeuw 1987), from -1 to 1: how much nearer a row is to its own cluster than to the next.
 * A row alone in its cluster scores 0. Needs two clusters or more, none empty; the time is quadratic in the rows.
 */
export function silhouetteOf(rows: readonly Row[], clusterOfRow: readonly number[], k: number): number {
  const sizes = new Uint32Array(k);
  const sums = new Float64Array(rows.length * k);
  for (let row = 0; row < rows.length; row++) {
    sizes[clusterOfRow[row]]++;
    for (let other = 0; other < row; other++) {
      const distance = distanceBetween(rows[row], rows[other]);
      sums[row * k + clusterOfRow[other]] += distance;
      sums[other * k + clusterOfRow[row]] += distance;
    }
  }
  let total = 0;
  for (const [row, own] of clusterOfRow.entries()) {
    if (sizes[own] === 1) continue;
    const within = sums[row * k + own] / (sizes[own] - 1);
    const between = Math.min(...Array.from(sizes, (size, at) => (at === own ? Infinity : sums[row * k + at] / size)));
    total += (between - within) / Math.max(within, between) || 0;
  }
  return total / rows.length;
}
