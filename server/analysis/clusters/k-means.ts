import { kmeans } from 'ml-kmeans';
import { mix } from '../../core/random.ts';
import { distanceBetween, type Row, silhouetteOf } from './silhouette.ts';

export interface Clustering {
  /** For each cluster, the indexes of its rows. None is empty. */
  readonly members: readonly (readonly number[])[];
  /** Null if there is only one cluster. */
  readonly silhouette: number | null;
}

/** One start of k-means can end in a poor local optimum. */
const STARTS = 5;

export function meanOf(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

export function centroidOf(rows: readonly Row[]): number[] {
  return rows[0].map((_, feature) => meanOf(rows.map((row) => row[feature])));
}

/** The root of the rows' mean squared distance from their centroid. For one feature, its standard deviation. */
export function spreadOf(rows: readonly Row[]): number {
  const centroid = centroidOf(rows);
  return Math.sqrt(meanOf(rows.map((row) => distanceBetween(row, centroid) ** 2)));
}

/** The tightest of several seeded starts. There are fewer than `k` clusters if fewer rows differ. */
export function clusterRows(rows: readonly Row[], k: number, seed: number): Clustering {
  const possible = Math.min(k, new Set(rows.map(String)).size);
  if (possible < 2) return { members: rows.length === 0 ? [] : [[...rows.keys()]], silhouette: null };
  const starts = Array.from({ length: STARTS }, (_, start) => {
    const options = { initialization: 'kmeans++', seed: 1 + (mix(seed, start) >>> 1) } as const;
    const { clusters, centroids } = kmeans(rows as number[][], possible, options);
    return { clusters, error: meanOf(rows.map((row, at) => distanceBetween(row, centroids[clusters[at]]) ** 2)) };
  });
  const { clusters } = starts.reduce((best, start) => (start.error < best.error ? start : best));
  const used = [...new Set(clusters)];
  const clusterOfRow = clusters.map((cluster) => used.indexOf(cluster));
  return {
    members: used.map((_, cluster) => [...rows.keys()].filter((row) => clusterOfRow[row] === cluster)),
    silhouette: used.length < 2 ? null : silhouetteOf(rows, clusterOfRow, used.length),
  };
}
