/** k-means on one participant's static points, beside the activity points of the rules. */

import type { Position } from '../diary/diary.ts';
import { metresBetween, RADIANS_PER_DEGREE } from '../distance.ts';
import { centroidOf, clusterRows, meanOf, spreadOf } from './k-means.ts';
import type { Row } from './silhouette.ts';

export interface StaticPoint extends Position {
  readonly timeMs: number;
}

export interface StaticCluster extends Position {
  readonly points: number;
  /** The root mean square distance of its points from the centroid. */
  readonly radiusM: number;
  /** Null if there is no activity point. */
  readonly nearestActivityPointM: number | null;
}

export interface StaticClustering {
  readonly silhouette: number | null;
  /** The largest first. */
  readonly clusters: readonly StaticCluster[];
  readonly activityPoints: number;
  /** Those within the rule's distance of a centroid, and the reverse. */
  readonly activityPointsNearCentroid: number;
  readonly centroidsNearActivityPoint: number;
}

export interface StaticTask {
  readonly points: readonly StaticPoint[];
  readonly activityPoints: readonly Position[];
  readonly nearM: number;
  /** If not given, the one from 2 to `MAX_CHOSEN_K` with the best silhouette. */
  readonly k?: number;
  readonly withTime: boolean;
  readonly seed: number;
}

const MAX_CHOSEN_K = 8;
const METRES_PER_RADIAN = metresBetween(0, 0, 1, 0) / RADIANS_PER_DEGREE;

/** Metres from the earth's centre. Unlike degrees, these are alike in all directions and have no seam. */
function inSpace({ lat, lon }: Position): Row {
  const [north, east] = [lat * RADIANS_PER_DEGREE, lon * RADIANS_PER_DEGREE];
  const direction = [Math.cos(north) * Math.cos(east), Math.cos(north) * Math.sin(east), Math.sin(north)];
  return direction.map((part) => part * METRES_PER_RADIAN);
}

function onGround([x, y, z]: Row): Position {
  const degrees = (radians: number): number => Number((radians / RADIANS_PER_DEGREE).toFixed(6));
  return { lat: degrees(Math.atan2(z, Math.hypot(x, y))), lon: degrees(Math.atan2(y, x)) };
}

/** Time as one more feature, scaled to weigh as much as position. */
function withTimes(positions: readonly Row[], points: readonly StaticPoint[]): Row[] {
  const meanMs = meanOf(points.map(({ timeMs }) => timeMs));
  const metresPerMs = spreadOf(positions) / Math.max(spreadOf(points.map(({ timeMs }) => [timeMs])), 1);
  return positions.map((position, row) => [...position, (points[row].timeMs - meanMs) * metresPerMs]);
}

function nearestM(from: Position, others: readonly Position[]): number {
  return others.reduce((least, { lat, lon }) => Math.min(least, metresBetween(from.lat, from.lon, lat, lon)), Infinity);
}

/** Needs at least one point. */
export function clusterStaticPoints({
  points,
  activityPoints,
  nearM,
  k,
  withTime,
  seed,
}: StaticTask): StaticClustering {
  const positions = points.map(inSpace);
  const rows = withTime ? withTimes(positions, points) : positions;
  const tried = k === undefined ? Array.from({ length: MAX_CHOSEN_K - 1 }, (_, index) => index + 2) : [k];
  const { members, silhouette } = tried
    .map((count) => clusterRows(rows, count, seed))
    .reduce((best, next) => (Number(next.silhouette) > Number(best.silhouette) ? next : best));
  const clusters = members.map((own): StaticCluster => {
    const ownPositions = own.map((row) => positions[row]);
    const centroid = onGround(centroidOf(ownPositions));
    return {
      ...centroid,
      points: own.length,
      radiusM: Math.round(spreadOf(ownPositions)),
      nearestActivityPointM: activityPoints.length === 0 ? null : Math.round(nearestM(centroid, activityPoints)),
    };
  });
  const countNear = (these: readonly Position[], those: readonly Position[]): number =>
    these.filter((position) => nearestM(position, those) <= nearM).length;
  return {
    silhouette,
    clusters: clusters.sort((a, b) => b.points - a.points),
    activityPoints: activityPoints.length,
    activityPointsNearCentroid: countNear(activityPoints, clusters),
    centroidsNearActivityPoint: countNear(clusters, activityPoints),
  };
}
