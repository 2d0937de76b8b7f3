/** Fine coastlines are cut into cells, so that the page loads only those in view. */
import { type Bounds, unwrapLon } from './geometry.ts';

export const LAND_CELL_DEGREES = 15;
export const WORLD_LAND_FILE = 'world.json';

export function landCellFile(west: number, south: number): string {
  return `${west}_${south}.json`;
}

export function landCellFilesIn([west, south, east, north]: Bounds): string[] {
  const edgeBelow = (degrees: number): number => LAND_CELL_DEGREES * Math.floor(degrees / LAND_CELL_DEGREES);
  const files: string[] = [];
  for (let lon = edgeBelow(west); lon < east; lon += LAND_CELL_DEGREES) {
    for (let lat = edgeBelow(south); lat < north; lat += LAND_CELL_DEGREES)
      files.push(landCellFile(unwrapLon(lon, -1), lat));
  }
  return files;
}
