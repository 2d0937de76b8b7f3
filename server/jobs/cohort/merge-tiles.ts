import { CellSums, passesOf } from '../../analysis/study/density.ts';
import type { TileAddress } from '../../analysis/study/tile-grid.ts';
import { withTemporaryColumns } from '../../core/column-memory.ts';
import { decodeCells, encodeCells } from '../../formats/tiles/density-tile.ts';
import type { StoredTile } from '../../store/cohort-tiles.ts';

/** What a tile gains. */
export interface TileParts extends TileAddress {
  readonly steps: Int16Array[];
  /** Encoded cells, from the tiles of the next finer zoom. */
  readonly quarters: Uint8Array[];
}

export interface MergeTask {
  readonly tiles: readonly TileParts[];
  /** For each tile, what it holds so far. */
  readonly stored: readonly (Uint8Array | null)[];
}

export interface MergedTile {
  readonly tile: StoredTile;
  /** What the tile above it gains. */
  readonly quarter: Uint8Array;
}

function mergeTile({ steps, quarters, ...address }: TileParts, stored: Uint8Array | null, sums: CellSums): MergedTile {
  for (const part of steps) sums.addSteps(part, address.z);
  for (const part of quarters) sums.addCells(decodeCells(part));
  const gained = sums.take();
  sums.addQuarter(address, gained);
  const quarter = encodeCells(sums.take());
  if (stored !== null) for (const part of [gained, decodeCells(stored)]) sums.addCells(part);
  const cells = stored === null ? gained : sums.take();
  let longest = 0;
  for (const length of cells.lengths) if (length > longest) longest = length;
  return { tile: { ...address, peakPasses: passesOf(longest, address.z), data: encodeCells(cells) }, quarter };
}

/** A thread's work: adds to each tile what it gains. */
export function mergeTiles({ tiles, stored }: MergeTask): MergedTile[] {
  const sums = new CellSums();
  return tiles.map((tile, index) => withTemporaryColumns(() => mergeTile(tile, stored[index], sums)));
}
