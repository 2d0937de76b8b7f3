/** The backdrop's land: Natural Earth's, which is in the public domain. */
import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { bbox, bboxClip } from '@turf/turf';
import type { MultiPolygon, Position } from 'geojson';
import { feature } from 'topojson-client';
import type { GeometryCollection, Topology } from 'topojson-specification';
import { unwrapLon } from '../web/map/geometry.ts';
import { LAND_CELL_DEGREES, landCellFile, WORLD_LAND_FILE } from '../web/map/land-cells.ts';

/** Cells overlap, or their edges would show as hairlines. */
const OVERLAP_DEGREES = 0.05;

type Polygon = Position[][];

function flattenRing(ring: Position[], nearLon: number): Position[] {
  let previousLon = nearLon;
  const flat = ring.map(([lon, lat]) => {
    previousLon = unwrapLon(lon, previousLon);
    return [previousLon, lat];
  });
  const [first, last] = [flat[0], flat[flat.length - 1]];
  const circlesThePole = Math.abs(last[0] - first[0]) > 180;
  return circlesThePole ? [...flat, [last[0], -90], [first[0], -90], first] : flat;
}

/** The atlas is drawn on a sphere. On a flat map, its rings that cross ±180° would be stripes round the world. */
function flattenPolygon(rings: Polygon): Polygon {
  // Antarctica's first ring only circles the pole, beyond the map's edge; its coast is the second.
  const [outline, ...holes] = rings.filter((ring) => ring.some(([, lat]) => lat > -89));
  const flatOutline = flattenRing(outline, outline[0][0]);
  const meanLon = flatOutline.reduce((sum, [lon]) => sum + lon, 0) / flatOutline.length;
  return [flatOutline, ...holes.map((hole) => flattenRing(hole, meanLon))];
}

async function readLand(scale: '10m' | '110m'): Promise<Polygon[]> {
  const path = createRequire(import.meta.url).resolve(`world-atlas/land-${scale}.json`);
  const atlas: Topology<{ land: GeometryCollection }> = JSON.parse(await readFile(path, 'utf8'));
  return feature(atlas, atlas.objects.land)
    .features.flatMap(({ geometry }) => (geometry.type === 'MultiPolygon' ? geometry.coordinates : []))
    .map(flattenPolygon);
}

function writeLand(path: string, polygons: readonly Polygon[]): Promise<void> {
  const rounded = (position: Position): Position => position.map((degrees) => Math.round(degrees * 1000) / 1000);
  const land: MultiPolygon = {
    type: 'MultiPolygon',
    coordinates: polygons.map((rings) => rings.map((ring) => ring.map(rounded))),
  };
  return writeFile(path, JSON.stringify(land));
}

/** Writes the whole world at 1:110 million, and cells of it at 1:10 million. */
export async function buildLand(folder: string): Promise<void> {
  await mkdir(folder, { recursive: true });
  await writeLand(join(folder, WORLD_LAND_FILE), await readLand('110m'));
  const shapes = (await readLand('10m')).map((coordinates) => {
    const polygon = { type: 'Polygon' as const, coordinates };
    return { polygon, box: bbox(polygon) };
  });
  for (let west = -180; west < 180; west += LAND_CELL_DEGREES) {
    for (let south = -90; south < 90; south += LAND_CELL_DEGREES) {
      const parts = [-360, 0, 360].flatMap((turn) => {
        const [left, bottom] = [west + turn - OVERLAP_DEGREES, south - OVERLAP_DEGREES];
        const [right, top] = [left, bottom].map((edge) => edge + LAND_CELL_DEGREES + 2 * OVERLAP_DEGREES);
        return shapes
          .filter(({ box }) => box[0] < right && box[2] > left && box[1] < top && box[3] > bottom)
          .map(({ polygon }) => bboxClip(polygon, [left, bottom, right, top]).geometry.coordinates as Polygon)
          .filter((rings) => rings.length > 0)
          .map((rings) => rings.map((ring) => ring.map(([lon, lat]) => [lon - turn, lat])));
      });
      await writeLand(join(folder, landCellFile(west, south)), parts);
    }
  }
}
