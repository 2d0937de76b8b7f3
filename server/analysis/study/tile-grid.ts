/** The Web Mercator tiles in which density is kept. Each is a square of cells. */
import { RADIANS_PER_DEGREE } from '../distance.ts';

export const TILE_BITS = 8;
export const TILE_CELLS = 1 << TILE_BITS;
/** A cell is then 4.8 m wide at the equator, about the error of a good fix. */
export const FINEST_ZOOM = 15;
/** The width of the world in the finest cells. */
export const WORLD_CELLS = TILE_CELLS << FINEST_ZOOM;
/** Positions and lengths count these parts of a cell's width. */
export const UNITS_PER_CELL = 16;
/** Where the square map ends. */
export const MAX_LATITUDE = 85.0511;

export interface TileAddress {
  readonly z: number;
  readonly x: number;
  readonly y: number;
}

export function tileKey(z: number, x: number, y: number): number {
  return (z * 2 ** FINEST_ZOOM + x) * 2 ** FINEST_ZOOM + y;
}

/** In the finest cells, from the antimeridian eastwards. */
export function worldX(lon: number): number {
  return ((lon + 180) / 360) * WORLD_CELLS;
}

/** In the finest cells, from the map's northern edge. */
export function worldY(lat: number): number {
  return (0.5 - Math.atanh(Math.sin(lat * RADIANS_PER_DEGREE)) / (2 * Math.PI)) * WORLD_CELLS;
}

/** The north-western corner of a tile. */
export function cornerOf({ z, x, y }: TileAddress): [lon: number, lat: number] {
  return [(x / 2 ** z) * 360 - 180, Math.atan(Math.sinh(Math.PI * (1 - (2 * y) / 2 ** z))) / RADIANS_PER_DEGREE];
}
