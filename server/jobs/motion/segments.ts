import { SAMPLE } from '../../core/motion.ts';
import { lowerBound } from '../../core/sorting.ts';
import { concatTables, numbersOf, sliceRows, type Table } from '../../core/table.ts';
import { HOUR_MS } from '../../core/time-zone.ts';
import { decodeTable } from '../../formats/chunk/table-codec.ts';
import type { Stream } from '../../store/streams.ts';

/** Whole hours of one stream, with the chunks that reach into them. A thread opens it with `segmentsOf`. */
export interface Piece {
  readonly stream: Stream;
  readonly fromMs: number;
  readonly untilMs: number;
  readonly chunks: readonly Uint8Array[];
}

export const GAP_MS = 1000;

export const GAP_SEARCH_MS = 300_000;

export function hourAfter(timeMs: number): number {
  return (Math.floor(timeMs / HOUR_MS) + 1) * HOUR_MS;
}

/** The first row after the cut that belongs to a full hour. */
function cutAt(timeMs: Float64Array, hourMs: number): number {
  const onTheHour = lowerBound(timeMs, hourMs);
  if (onTheHour === 0) return 0;
  for (let row = onTheHour; timeMs[row - 1] < hourMs + GAP_SEARCH_MS; row++) {
    if (row === timeMs.length || timeMs[row] - timeMs[row - 1] > GAP_MS) return row;
  }
  return onTheHour;
}

/**
 * A piece's samples from each cut to the next, with all columns or those `wanted` (which must name the time). None is
 * empty, and any may have gaps. Every sample of a stream is in one segment of one piece.
 */
export function* segmentsOf({ chunks, fromMs, untilMs }: Piece, wanted?: readonly string[]): Generator<Table> {
  const table = concatTables(chunks.map((data) => decodeTable(data, wanted)));
  const timeMs = numbersOf(table, SAMPLE.time);
  const last = cutAt(timeMs, untilMs);
  for (let start = cutAt(timeMs, fromMs); start < last; ) {
    const end = cutAt(timeMs, hourAfter(timeMs[start]));
    yield sliceRows(table, start, end);
    start = end;
  }
}
