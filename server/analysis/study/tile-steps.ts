import {
  FINEST_ZOOM,
  MAX_LATITUDE,
  TILE_CELLS,
  type TileAddress,
  tileKey,
  UNITS_PER_CELL,
  WORLD_CELLS,
  worldX,
  worldY,
} from './tile-grid.ts';

/** A longer step shows only at coarser zooms. This bounds the work for a point, and its course is a guess anyway. */
const MAX_STEP_CELLS = 1024;
const TILE_UNITS = TILE_CELLS * UNITS_PER_CELL;

/** A step is x, y, dx and dy in units from its tile's north-western corner, then its mode and its sign. */
export const STEP_FIELDS = 6;

export interface SteppedTile extends TileAddress {
  readonly steps: Int16Array;
}

/** Deals the steps of tracks to the tiles that they may cross. A step is far smaller than the cells that it fills. */
export class TileSteps {
  private readonly tiles = new Map<number, TileAddress & { readonly steps: number[] }>();
  private readonly sign: number;

  /** With a `sign` of -1, the steps take away from the density. */
  constructor(sign: number) {
    this.sign = sign;
  }

  /** The straight way between two fixes, the shorter way round the world. */
  add(fromLat: number, fromLon: number, toLat: number, toLon: number, mode: number): void {
    if (!(Math.abs(fromLat) < MAX_LATITUDE && Math.abs(toLat) < MAX_LATITUDE)) return;
    const [fromX, fromY, toY] = [worldX(fromLon), worldY(fromLat), worldY(toLat)];
    const toX = worldX(toLon) - WORLD_CELLS * Math.round((toLon - fromLon) / 360);
    const cells = Math.sqrt((toX - fromX) ** 2 + (toY - fromY) ** 2);
    if (!(cells > 0)) return;
    const levelsUp = cells > MAX_STEP_CELLS ? Math.ceil(Math.log2(cells / MAX_STEP_CELLS)) : 0;
    const units = (position: number): number => Math.round((position * UNITS_PER_CELL) / (1 << levelsUp)) | 0;
    this.deal(FINEST_ZOOM - levelsUp, units(fromX), units(fromY), units(toX), units(toY), mode);
  }

  list(): SteppedTile[] {
    return Array.from(this.tiles.values(), (tile) => ({ ...tile, steps: new Int16Array(tile.steps) }));
  }

  private deal(z: number, fromX: number, fromY: number, toX: number, toY: number, mode: number): void {
    const lastTile = (1 << z) - 1;
    const bottom = Math.min(Math.max(fromY, toY) / TILE_UNITS, lastTile);
    for (
      let column = Math.floor(Math.min(fromX, toX) / TILE_UNITS);
      column <= Math.max(fromX, toX) / TILE_UNITS;
      column++
    ) {
      const x = column & lastTile;
      for (let y = Math.floor(Math.min(fromY, toY) / TILE_UNITS); y <= bottom; y++) {
        const key = tileKey(z, x, y);
        const step = [fromX - column * TILE_UNITS, fromY - y * TILE_UNITS, toX - fromX, toY - fromY, mode, this.sign];
        if (!this.tiles.get(key)?.steps.push(...step)) this.tiles.set(key, { z, x, y, steps: step });
      }
    }
  }
}
