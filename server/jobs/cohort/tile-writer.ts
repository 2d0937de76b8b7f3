import { cornerOf, tileKey } from '../../analysis/study/tile-grid.ts';
import { mapAhead } from '../../core/concurrency.ts';
import { sumBy } from '../../core/sum.ts';
import { listZoomExtents, readTiles, saveTiles, type TileSet } from '../../store/cohort-tiles.ts';
import type { DensityOverview } from '../../store/cohorts.ts';
import type { Db } from '../../store/schema.ts';
import type { Context } from '../context.ts';
import type { TilePart } from './aggregate-tracks.ts';
import type { TileParts } from './merge-tiles.ts';

const MAX_HELD_BYTES = 96 << 20;
/** What holding a part costs beyond its data. */
const PART_OVERHEAD_BYTES = 400;
const MERGE_BYTES = 2 << 20;
/** Small parts may meet large stored tiles, so their number is bounded too. */
const MERGE_TILES = 64;

function* groupsOf(tiles: Iterable<TileParts>): Generator<TileParts[]> {
  let [group, bytes] = [[] as TileParts[], 0];
  for (const tile of tiles) {
    bytes += sumBy(tile.parts, (part) => part.length);
    if (group.push(tile) < MERGE_TILES && bytes < MERGE_BYTES) continue;
    yield group;
    [group, bytes] = [[], 0];
  }
  if (group.length > 0) yield group;
}

/** Adds parts to the stored tiles. It holds them until they fill its memory, so that a tile is seldom written. */
export class TileWriter {
  private readonly context: Context;
  private readonly db: Db;
  private readonly set: TileSet;
  private readonly held = new Map<number, TileParts>();
  private heldBytes = 0;

  constructor(context: Context, db: Db, set: TileSet) {
    this.context = context;
    this.db = db;
    this.set = set;
  }

  async add(parts: readonly TilePart[]): Promise<void> {
    for (const { z, x, y, data } of parts) {
      const key = tileKey(z, x, y);
      if (!this.held.get(key)?.parts.push(data)) this.held.set(key, { z, x, y, parts: [data] });
      this.heldBytes += data.length + PART_OVERHEAD_BYTES;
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

  private async flush(): Promise<void> {
    const { services, signal } = this.context;
    const withStored = mapAhead(groupsOf(this.held.values()), 1, async (group) => {
      signal.throwIfAborted();
      const stored = await readTiles(this.db, this.set, group);
      return group.map((tile, index) => ({ ...tile, parts: tile.parts.concat(stored[index] ?? []) }));
    });
    const merged = mapAhead(withStored, services.threads.count + 1, (group) =>
      services.threads.run('mergeTiles', group),
    );
    for await (const tiles of merged) await saveTiles(this.db, this.set, tiles);
    this.held.clear();
    this.heldBytes = 0;
  }
}
