import type { Feature, FeatureCollection, Geometry } from 'geojson';
import type { Flow } from '../../server/http/schemas/cohort.ts';
import { unwrapLon } from '../map/geometry.ts';
import type { LegMode } from '../modes.ts';

export const WIDEST_PX = 8;
const THINNEST_PX = 1;
const LARGEST_RING_PX = 13;
/** How far a line bows to its right, as a share of its length. The way back bows to the other side. */
const BOW = 0.16;
const PIECES = 24;
const MAX_LATITUDE = 85;
const RADIANS_PER_DEGREE = Math.PI / 180;
const ARROW_PX = 48;
/** MapLibre reads this opacity as a shape's edge, and each eighth of the range as a pixel of distance. */
const EDGE_OPACITY = 0.75;

type Position = [lon: number, lat: number];

export function flowKey({ origin, destination }: Flow): string {
  return `${origin.name}-${destination.name}`;
}

function isWithinCell({ origin, destination }: Flow): boolean {
  return origin.name === destination.name;
}

/** The flow that sets the scale of the lines. Trips within a cell are often many more, and would leave them all thin. */
export function widestOf(flows: readonly Flow[]): Flow {
  return flows.find((flow) => !isWithinCell(flow)) ?? flows[0];
}

/** Mercator's northing, in degrees of longitude. */
function northingOf(lat: number): number {
  const shown = Math.max(-MAX_LATITUDE, Math.min(lat, MAX_LATITUDE));
  return Math.atanh(Math.sin(shown * RADIANS_PER_DEGREE)) / RADIANS_PER_DEGREE;
}

/** A flow's curve, the shorter way round the world. `along` is from 0 to 1, and `bearing` is that of its middle. */
export function curveOf({ origin, destination }: Flow): { at: (along: number) => Position; bearing: number } {
  const startY = northingOf(origin.lat);
  const dx = unwrapLon(destination.lon, origin.lon) - origin.lon;
  const dy = northingOf(destination.lat) - startY;
  return {
    at: (along: number): Position => {
      const aside = 4 * BOW * along * (1 - along);
      const y = startY + along * dy - aside * dx;
      return [origin.lon + along * dx + aside * dy, Math.atan(Math.sinh(y * RADIANS_PER_DEGREE)) / RADIANS_PER_DEGREE];
    },
    bearing: Math.atan2(dx, dy) / RADIANS_PER_DEGREE,
  };
}

/** For each flow a line and its arrow, or a ring if it stays within its cell. `flows` has the largest first. */
export function flowShapes(flows: readonly Flow[], modes: readonly LegMode[]): FeatureCollection {
  const features = flows.toReversed().flatMap((flow): Feature[] => {
    const { at, bearing } = curveOf(flow);
    const properties = {
      key: flowKey(flow),
      mode: modes.reduce((most, mode) => (flow.tripsByMode[mode] > flow.tripsByMode[most] ? mode : most), modes[0]),
      widthPx: Math.max(THINNEST_PX, (WIDEST_PX * flow.trips) / widestOf(flows).trips),
      radiusPx: LARGEST_RING_PX * Math.sqrt(flow.trips / flows[0].trips),
      bearing,
    };
    const shape = (kind: string, geometry: Geometry): Feature => ({
      type: 'Feature',
      geometry,
      properties: { ...properties, kind },
    });
    const middle: Geometry = { type: 'Point', coordinates: at(0.5) };
    if (isWithinCell(flow)) return [shape('ring', middle)];
    const coordinates = Array.from({ length: PIECES + 1 }, (_, piece) => at(piece / PIECES));
    return [shape('line', { type: 'LineString', coordinates }), shape('arrow', middle)];
  });
  return { type: 'FeatureCollection', features };
}

/** A triangle that points north, as a distance field, which a layer can colour and scale. */
export function arrowImage(): ImageData {
  const image = new ImageData(ARROW_PX, ARROW_PX);
  for (let pixel = 0; pixel < ARROW_PX ** 2; pixel++) {
    const x = Math.abs((pixel % ARROW_PX) + 0.5 - ARROW_PX / 2);
    const y = Math.floor(pixel / ARROW_PX) + 0.5 - ARROW_PX / 2;
    const outsidePx = Math.max(y - 12, 0.9 * x - 0.44 * (y + 16));
    image.data[4 * pixel + 3] = 255 * (EDGE_OPACITY - outsidePx / 8);
  }
  return image;
}
