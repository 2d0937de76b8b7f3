import { cornerOf, FINEST_ZOOM, type TileAddress, tileKey } from '../../analysis/study/tile-grid.ts';
import type { SteppedTile } from '../../analysis/study/tile-steps.ts';
import { mapAhead } from '../../core/concurrency.ts';
import { sumBy } from '../../core/sum.ts';
import { listZoomExtents, readTiles, saveTiles, type TileSet } from '../../store/cohort-tiles.ts';
import type { DensityOverview } from '../../store/cohorts.ts';
import type { Db } from '../../store/schema.ts';
import type { Context } from '../context.ts';
import type { MergedTile, MergeTask, TileParts } from './merge-tiles.ts';

const MAX_HELD_BYTES = 64 << 20;
/** What holding a part costs beyond its data. */
const PART_OVERHEAD_BYTES = 400;
const MERGE_BYTES = 1 << 20;
/** Small parts may meet large stored tiles, so their number is bounded too. */
const MERGE_TILES = 64;

function* groupsOf(tiles: Iterable<TileParts>): Generator<TileParts[]> {
  let [group, bytes] = [[] as TileParts[], 0];
  for (const tile of tiles) {
    bytes += sumBy([...tile.steps, ...tile.quarters], (part) => part.byteLength);
    if (group.push(tile) < MERGE_TILES && bytes < MERGE_BYTES) continue;
    yield group;
    [group, bytes] = [[], 0];
  }
  if (group.length > 0) yield group;
}

/** Adds steps to the stored tiles. It holds them until they fill its memory, so that a tile is seldom written. */
export class TileWriter {
  private readonly context: Context;
  private readonly db: Db;
  private readonly set: TileSet;
  /** By zoom. */
  private readonly held = Array.from({ length: FINEST_ZOOM + 1 }, () => new Map<number, TileParts>());
  private heldBytes = 0;

  constructor(context: Context, db: Db, set: TileSet) {
    this.context = context;
    this.db = db;
    this.set = set;
  }

  async add(tiles: readonly SteppedTile[]): Promise<void> {
    for (const tile of tiles) {
      this.partsOf(tile).steps.push(tile.steps);
      this.heldBytes += tile.steps.byteLength + PART_OVERHEAD_BYTES;
    }
    if (this.heldBytes > MAX_HELD_BYTES) await this.flush();
  }

  /** Writes the rest, and says what all the stored tiles show. Null if there are none. */
  async finish(): Promise<DensityOverview | null> {
    this.context.progress.waiting('Storing the map');
    await this.flush();
    const zooms = await listZoomExtents(this.db, this.set);
    if (zooms.length === 0) return null;
    const { z, columns, turnedColumns, rows } = zooms[zooms.length - 1];
    const crossesAntimeridian = turnedColumns[1] - turnedColumns[0] < columns[1] - columns[0];
    const [first, last] = crossesAntimeridian ? turnedColumns.map((x) => x + 2 ** (z - 1)) : columns;
    return {
      bounds: [...cornerOf({ z, x: first, y: rows[1] + 1 }), ...cornerOf({ z, x: last + 1, y: rows[0] })],
      peakPasses: zooms.map(({ peakPasses }) => peakPasses),
    };
  }

  private partsOf({ z, x, y }: TileAddress): TileParts {
    const key = tileKey(z, x, y);
    const parts = this.held[z].get(key) ?? { z, x, y, steps: [], quarters: [] };
    this.held[z].set(key, parts);
    return parts;
  }

  /** From the finest zoom up, since each tile passes on to the one above it what it has gained. */
  private async flush(): Promise<void> {
    const { services, signal } = this.context;
    for (const zoom of this.held.toReversed()) {
      const tasks = mapAhead(groupsOf(zoom.values()), 1, async (tiles) => {
        signal.throwIfAborted();
        return { tiles, stored: await readTiles(this.db, this.set, tiles) };
      });
      const merge = (task: MergeTask): Promise<MergedTile[]> => services.threads.run('mergeTiles', task);
      for await (const merged of mapAhead(tasks, services.threads.count + 1, merge)) {
        await saveTiles(
          this.db,
          this.set,
          merged.map(({ tile }) => tile),
        );
        for (const { tile, quarter } of merged) {
          if (tile.z > 0) this.partsOf({ z: tile.z - 1, x: tile.x >> 1, y: tile.y >> 1 }).quarters.push(quarter);
        }
      }
      zoom.clear();
    }
    this.heldBytes = 0;
  }
}
