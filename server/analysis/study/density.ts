/**
 * Density is the length of track in a cell, by mode. Unlike a count of points, that does not depend on how often a
 * device records. Lengths are whole numbers, so they add up alike in any order, and can be taken away again exactly.
 */
import { FINEST_ZOOM, TILE_BITS, TILE_CELLS, type TileAddress, UNITS_PER_CELL } from './tile-grid.ts';
import { STEP_FIELDS } from './tile-steps.ts';

const CELLS = TILE_CELLS * TILE_CELLS;
const LAST_CELL = TILE_CELLS - 1;
const MAX_MODES = 8;

/** A tile's lengths, in order of slot. At every zoom, they are in units of the finest cells. */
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
  return length / (UNITS_PER_CELL << (FINEST_ZOOM - z));
}

/** Adds up the lengths of one tile at a time. */
export class CellSums {
  private readonly sums = new Float64Array(MAX_MODES * CELLS);
  /** A bit for each slot, which gives the used ones in order without sorting. */
  private readonly used = new Int32Array((MAX_MODES * CELLS) / 32);
  private count = 0;

  addCells({ slots, lengths }: Cells): void {
    for (let at = 0; at < slots.length; at++) this.add(slots[at], lengths[at]);
  }

  /** Adds a tile of the next finer zoom to its quarter of this one. */
  addQuarter({ x, y }: TileAddress, { slots, lengths }: Cells): void {
    for (let at = 0; at < slots.length; at++) {
      const slot = slots[at];
      const row = (y << TILE_BITS) | ((slot >> TILE_BITS) & LAST_CELL);
      const column = (x << TILE_BITS) | (slot & LAST_CELL);
      this.add(slotOf(slot >> (2 * TILE_BITS), row >> 1, column >> 1), lengths[at]);
    }
  }

  /** Walks each step from cell to cell, and gives those within the tile their part of its length. */
  addSteps(steps: Int16Array, z: number): void {
    for (let at = 0; at < steps.length; at += STEP_FIELDS) {
      const [x, y, dx, dy] = [steps[at], steps[at + 1], steps[at + 2], steps[at + 3]];
      const length = Math.sqrt(dx * dx + dy * dy) * (1 << (FINEST_ZOOM - z));
      let [column, row] = [Math.floor(x / UNITS_PER_CELL), Math.floor(y / UNITS_PER_CELL)];
      // All of these are shares of the step.
      const [perColumn, perRow] = [UNITS_PER_CELL / Math.abs(dx), UNITS_PER_CELL / Math.abs(dy)];
      let columnEnd = perColumn * Math.abs(x / UNITS_PER_CELL - (dx < 0 ? column : column + 1));
      let rowEnd = perRow * Math.abs(y / UNITS_PER_CELL - (dy < 0 ? row : row + 1));
      for (let done = 0, given = 0; done < 1; ) {
        done = Math.min(columnEnd, rowEnd, 1);
        const own = ((done * length + 0.5) | 0) - given;
        given += own;
        if ((column | row) >>> TILE_BITS === 0) this.add(slotOf(steps[at + 4], row, column), steps[at + 5] * own);
        if (columnEnd < rowEnd) {
          column += dx < 0 ? -1 : 1;
          columnEnd += perColumn;
        } else {
          row += dy < 0 ? -1 : 1;
          rowEnd += perRow;
        }
      }
    }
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

  private add(slot: number, length: number): void {
    this.count += (~this.used[slot >> 5] >>> slot) & 1;
    this.used[slot >> 5] |= 1 << slot;
    this.sums[slot] += length;
  }
}
