import { type Cells, passesOf } from '../../analysis/study/density.ts';
import { numbersOf } from '../../core/table.ts';
import { decodeTable, encodeTable } from '../chunk/table-codec.ts';

const RECORD_BYTES = 8;

/** The stored form of a tile: a table with a row for each slot that has a length. */
export function encodeCells({ slots, lengths }: Cells): Uint8Array {
  const columns = new Map([
    ['slot', { values: slots }],
    ['length', { values: lengths }],
  ]);
  return encodeTable({ rows: slots.length, columns });
}

export function decodeCells(data: Uint8Array): Cells {
  const table = decodeTable(data);
  return { slots: numbersOf(table, 'slot'), lengths: numbersOf(table, 'length') };
}

/** The served form: records of column, row, mode and 0, a byte each, and the passes as a little-endian float. */
export function tileRecords({ slots, lengths }: Cells, z: number): Uint8Array {
  const records = new DataView(new ArrayBuffer(RECORD_BYTES * slots.length));
  for (let at = 0; at < slots.length; at++) {
    records.setUint32(RECORD_BYTES * at, slots[at], true);
    records.setFloat32(RECORD_BYTES * at + 4, passesOf(lengths[at], z), true);
  }
  return new Uint8Array(records.buffer);
}
