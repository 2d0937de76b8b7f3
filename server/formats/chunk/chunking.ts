import type { Chunk } from '../../core/chunk.ts';
import { POINT } from '../../core/point-columns.ts';
import { isAscending, stableOrder } from '../../core/sorting.ts';
import { numbersOf, pickRows, sliceRows, type Table } from '../../core/table.ts';
import { dropRepeats } from './repeats.ts';
import { withSamplesInFixedOrder } from './sample-order.ts';
import { encodeTable } from './table-codec.ts';

export const CHUNK_POINTS = 8192;

/** Fewer points than this are not worth a chunk of their own, if they can join another. */
export const SMALL_CHUNK_POINTS = 512;

/** One participant's points in time order. Equal times keep their order. */
function inTimeOrder(points: Table): Table {
  const timeMs = numbersOf(points, POINT.time);
  return isAscending(timeMs) ? points : pickRows(points, stableOrder(timeMs));
}

/** Encodes one participant's points or one stream's samples, in any order, as chunks of about equal size. */
export function toChunks(points: Table, onFill?: () => void): Chunk[] {
  const track = withSamplesInFixedOrder(dropRepeats(inTimeOrder(points), onFill));
  const timeMs = numbersOf(track, POINT.time);
  const size = Math.ceil(track.rows / Math.ceil(track.rows / CHUNK_POINTS));
  const chunks: Chunk[] = [];
  for (let start = 0; start < track.rows; ) {
    let end = Math.min(start + size, track.rows);
    // Points of one time stay together, so that a track's chunks never overlap.
    while (end < track.rows && timeMs[end] === timeMs[end - 1]) end++;
    const data = encodeTable(sliceRows(track, start, end));
    chunks.push({ points: end - start, firstMs: timeMs[start], lastMs: timeMs[end - 1], data });
    start = end;
  }
  return chunks;
}
