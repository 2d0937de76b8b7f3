import { SAMPLE } from '../../core/motion.ts';
import { lowerBound } from '../../core/sorting.ts';
import { concatTables, numbersOf, sliceRows, type Table } from '../../core/table.ts';
import { decodeTable } from '../../formats/chunk/table-codec.ts';
import type { Stream } from '../../store/streams.ts';
import type { Period } from '../tracks/selection.ts';

/** Consecutive chunks of one stream. */
export interface Share {
  readonly stream: Stream;
  readonly chunks: readonly Uint8Array[];
  readonly period: Period;
  /** Of its stream. */
  readonly isLast: boolean;
}

/** A share's samples within its period. */
export function openShare({ chunks, period }: Share): Table {
  const table = concatTables(chunks.map((data) => decodeTable(data)));
  const timeMs = numbersOf(table, SAMPLE.time);
  const { fromMs = Number.NEGATIVE_INFINITY, untilMs = Number.POSITIVE_INFINITY } = period;
  return sliceRows(table, lowerBound(timeMs, fromMs), lowerBound(timeMs, untilMs));
}
