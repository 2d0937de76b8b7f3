import { booleanPointInPolygon, polygon } from '@turf/turf';
import type { Feature, Polygon } from 'geojson';
import { type Point, parsePoints } from './plane.ts';
import { COAST, RESERVOIRS } from './singapore.ts';

function parsePolygon(text: string): Feature<Polygon> {
  const ring = parsePoints(text).map(({ x, y }) => [x, y]);
  return polygon([[...ring, ring[0]]]);
}

const island = parsePolygon(COAST);
const reservoirs = Object.values(RESERVOIRS).map(parsePolygon);

export function isOnLand({ x, y }: Point): boolean {
  return booleanPointInPolygon([x, y], island) && !reservoirs.some((water) => booleanPointInPolygon([x, y], water));
}
