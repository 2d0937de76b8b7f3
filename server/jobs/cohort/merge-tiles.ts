import { CellSums, passesOf } from '../../analysis/study/density.ts';
import type { TileAddress } from '../../analysis/study/tile-grid.ts';
import { withTemporaryColumns } from '../../core/column-memory.ts';
import { decodeCells, encodeCells } from '../../formats/tiles/density-tile.ts';
import type { StoredTile } from '../../store/cohort-tiles.ts';

export interface TileParts extends TileAddress {
  readonly parts: Uint8Array[];
}

/** A thread's work: adds up the parts of each tile. */
export function mergeTiles(tiles: readonly TileParts[]): StoredTile[] {
  const sums = new CellSums();
  return tiles.map(({ z, x, y, parts }) => {
    for (const part of parts) {
      withTemporaryColumns(() => {
        const { slots, lengths } = decodeCells(part);
        for (let at = 0; at < slots.length; at++) sums.add(slots[at], lengths[at]);
      });
    }
    const cells = sums.take();
    const longest = cells.lengths.reduce((most, length) => Math.max(most, length), 0);
    return { z, x, y, peakPasses: passesOf(longest, z), data: encodeCells(cells) };
  });
}
