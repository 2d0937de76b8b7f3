/**
 * Density is the length of track in a cell, by mode. Unlike a count of points, that does not depend on how often a
 * device records. Lengths are whole numbers, so they add up alike in any order, and can be taken away again exactly.
 */
import {
  FINEST_ZOOM,
  MAX_LATITUDE,
  TILE_BITS,
  TILE_CELLS,
  type TileAddress,
  tileKey,
  WORLD_CELLS,
  worldX,
  worldY,
} from './tile-grid.ts';

const UNITS_PER_FINEST_CELL = 16;
/** A longer step shows only at coarser zooms. This bounds the work for a point, and its course is a guess anyway. */
const MAX_STEP_CELLS = 1024;
const CELLS = TILE_CELLS * TILE_CELLS;
const LAST_CELL = TILE_CELLS - 1;
const MAX_MODES = 8;

/** A tile's lengths, in order of slot. */
export interface Cells {
  readonly slots: Float64Array;
  readonly lengths: Float64Array;
}

/** A slot is a mode, row and column, in a byte each. */
function slotOf(mode: number, row: number, column: number): number {
  return (mode << (2 * TILE_BITS)) | ((row & LAST_CELL) << TILE_BITS) | (column & LAST_CELL);
}

/** A length at zoom `z` in widths of a cell: about how often the cell was crossed. */
export function passesOf(length: number, z: number): number {
  return length / (UNITS_PER_FINEST_CELL << (FINEST_ZOOM - z));
}

/** Adds up the lengths of one tile at a time. */
export class CellSums {
  private readonly sums = new Float64Array(MAX_MODES * CELLS);
  /** A bit for each slot, which gives the used ones in order without sorting. */
  private readonly used = new Int32Array((MAX_MODES * CELLS) / 32);
  private count = 0;

  add(slot: number, length: number): void {
    this.count += (~this.used[slot >> 5] >>> slot) & 1;
    this.used[slot >> 5] |= 1 << slot;
    this.sums[slot] += length;
  }

  /** The sums that are not 0. It is empty afterwards. */
  take(): Cells {
    const { sums, used } = this;
    const [slots, lengths] = [new Float64Array(this.count), new Float64Array(this.count)];
    let taken = 0;
    for (let word = 0; word < used.length; word++) {
      for (let bits = used[word]; bits !== 0; bits &= bits - 1) {
        const slot = 32 * word + 31 - Math.clz32(bits & -bits);
        if (sums[slot] === 0) continue;
        slots[taken] = slot;
        lengths[taken++] = sums[slot];
        sums[slot] = 0;
      }
    }
    used.fill(0);
    this.count = 0;
    return { slots: slots.subarray(0, taken), lengths: lengths.subarray(0, taken) };
  }
}

interface Draft extends TileAddress {
  /** Slots and lengths in turn. A slot may repeat. */
  readonly entries: number[];
}

/** Takes steps of tracks, and gives the tiles of every zoom. */
export class Density {
  private readonly drafts = Array.from({ length: FINEST_ZOOM + 1 }, () => new Map<number, Draft>());
  private latest: Draft = { z: -1, x: 0, y: 0, entries: [] };

  /** The straight way between two fixes, the shorter way round. A `sign` of -1 takes it away. */
  addStep(fromLat: number, fromLon: number, toLat: number, toLon: number, mode: number, sign: number): void {
    if (!(Math.abs(fromLat) < MAX_LATITUDE && Math.abs(toLat) < MAX_LATITUDE)) return;
    const [x, y] = [worldX(fromLon), worldY(fromLat)];
    const eastwards = worldX(toLon) - x;
    const dx = eastwards - WORLD_CELLS * Math.round(eastwards / WORLD_CELLS);
    const dy = worldY(toLat) - y;
    const cells = Math.sqrt(dx * dx + dy * dy);
    if (!(cells > 0)) return;
    const levelsUp = Math.max(0, Math.ceil(Math.log2(cells / MAX_STEP_CELLS)));
    const scale = 1 / (1 << levelsUp);
    this.trace(FINEST_ZOOM - levelsUp, x * scale, y * scale, dx * scale, dy * scale, cells, mode, sign);
  }

  /** The finest first. It is empty afterwards. */
  *takeTiles(): Generator<TileAddress & Cells> {
    const sums = new CellSums();
    for (let z = FINEST_ZOOM; z >= 0; z--) {
      for (const [key, { x, y, entries }] of this.drafts[z]) {
        this.drafts[z].delete(key);
        for (let at = 0; at < entries.length; at += 2) sums.add(entries[at], entries[at + 1]);
        const tile = { z, x, y, ...sums.take() };
        if (z > 0) this.addToParent(tile);
        if (tile.slots.length > 0) yield tile;
      }
    }
    this.latest = { z: -1, x: 0, y: 0, entries: [] };
  }

  /** Walks from cell to cell, and gives each its part of the step. `done` is the share of the step behind us. */
  private trace(
    z: number,
    x: number,
    y: number,
    dx: number,
    dy: number,
    cells: number,
    mode: number,
    sign: number,
  ): void {
    const units = cells * UNITS_PER_FINEST_CELL;
    const lastColumn = (TILE_CELLS << z) - 1;
    const [perColumn, perRow] = [1 / Math.abs(dx), 1 / Math.abs(dy)];
    let [column, row] = [Math.floor(x), Math.floor(y)];
    let columnEnd = perColumn * (dx < 0 ? x - column : column + 1 - x);
    let rowEnd = perRow * (dy < 0 ? y - row : row + 1 - y);
    for (let done = 0, given = 0; done < 1; ) {
      done = Math.min(columnEnd, rowEnd, 1);
      const length = Math.round(done * units) - given;
      given += length;
      const { entries } = this.draftAt(z, (column & lastColumn) >> TILE_BITS, row >> TILE_BITS);
      entries.push(slotOf(mode, row, column), sign * length);
      if (columnEnd < rowEnd) {
        column += dx < 0 ? -1 : 1;
        columnEnd += perColumn;
      } else {
        row += dy < 0 ? -1 : 1;
        rowEnd += perRow;
      }
    }
  }

  private addToParent({ z, x, y, slots, lengths }: TileAddress & Cells): void {
    const { entries } = this.draftAt(z - 1, x >> 1, y >> 1);
    for (let at = 0; at < slots.length; at++) {
      const slot = slots[at];
      const row = (y << TILE_BITS) | ((slot >> TILE_BITS) & LAST_CELL);
      const column = (x << TILE_BITS) | (slot & LAST_CELL);
      entries.push(slotOf(slot >> (2 * TILE_BITS), row >> 1, column >> 1), lengths[at]);
    }
  }

  private draftAt(z: number, x: number, y: number): Draft {
    if (this.latest.x === x && this.latest.y === y && this.latest.z === z) return this.latest;
    const key = tileKey(0, x, y);
    this.latest = this.drafts[z].get(key) ?? { z, x, y, entries: [] };
    this.drafts[z].set(key, this.latest);
    return this.latest;
  }
}
