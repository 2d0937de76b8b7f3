/** k-means on the speeds of the rule method, and how far its clusters are the rules' walking and transit. */
import { centroidOf, clusterRows, spreadOf } from './k-means.ts';
import type { Row } from './silhouette.ts';

export interface SpeedPoint {
  /** Steps a second; NaN with no step count. */
  readonly speed_step: number;
  /** Metres a second. */
  readonly speed_distance: number;
  /** The change of `speed_distance` since the classified point before, in m/s². */
  readonly acceleration: number;
  readonly isWalking: boolean;
}

export type SpeedFeature = Exclude<keyof SpeedPoint, 'isWalking'>;

export interface SpeedCluster {
  readonly points: number;
  /** In the features' own units. */
  readonly centroid: Readonly<Partial<Record<SpeedFeature, number>>>;
  /** The share of its points that the rules call walking. */
  readonly walkingShare: number;
}

export interface SpeedClustering {
  readonly features: readonly SpeedFeature[];
  /** Whether each feature was first divided by its standard deviation. */
  readonly isStandardised: boolean;
  readonly silhouette: number | null;
  /** The share of points whose mode by the rules is the commoner one in their cluster. */
  readonly agreement: number;
  /** The slowest first. */
  readonly clusters: readonly SpeedCluster[];
}

export interface SpeedTask {
  readonly points: readonly SpeedPoint[];
  readonly features: readonly SpeedFeature[];
  readonly isStandardised: boolean;
  readonly k: number;
  readonly seed: number;
}

function standardised(rows: readonly Row[]): Row[] {
  const deviations = rows[0].map((_, feature) => spreadOf(rows.map((row) => [row[feature]])));
  // A constant feature's deviation is rounding error, not always 0.
  return rows.map((row) => row.map((value, feature) => (deviations[feature] < 1e-9 ? 0 : value / deviations[feature])));
}

export interface AssignedClustering extends SpeedClustering {
  /** For each point, the index of its cluster. */
  readonly clusterOfPoint: readonly number[];
}

/** Needs at least one point. */
export function clusterSpeeds({ points, features, isStandardised, k, seed }: SpeedTask): AssignedClustering {
  const rows = points.map((point) => features.map((feature) => point[feature]));
  const { members, silhouette } = clusterRows(isStandardised ? standardised(rows) : rows, k, seed);
  let agreeing = 0;
  const found = members.map((own) => {
    const walking = own.filter((row) => points[row].isWalking).length;
    agreeing += Math.max(walking, own.length - walking);
    const centroid = centroidOf(own.map((row) => rows[row]));
    const cluster: SpeedCluster = {
      points: own.length,
      centroid: Object.fromEntries(features.map((feature, index) => [feature, centroid[index]])),
      walkingShare: walking / own.length,
    };
    return { own, cluster };
  });
  found.sort((a, b) => Number(a.cluster.centroid.speed_distance) - Number(b.cluster.centroid.speed_distance));
  const clusterOfPoint = new Array<number>(points.length);
  for (const [index, { own }] of found.entries()) for (const row of own) clusterOfPoint[row] = index;
  const clusters = found.map(({ cluster }) => cluster);
  return { features, isStandardised, silhouette, agreement: agreeing / points.length, clusters, clusterOfPoint };
}
