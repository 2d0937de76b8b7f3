import { withTemporaryColumns } from '../../core/column-memory.ts';
import { POINT } from '../../core/point-columns.ts';
import { lowerBound } from '../../core/sorting.ts';
import { numbersOf } from '../../core/table.ts';
import { DAY_MS, TimeZone } from '../../core/time-zone.ts';
import { decodeTable } from '../../formats/chunk/table-codec.ts';

/** A thread's work: the numbers of the local days on which some chunks have points. */
export function chunkDays(task: { readonly chunks: readonly Uint8Array[]; readonly timeZone: string }): number[] {
  const zone = TimeZone.named(task.timeZone);
  return task.chunks.flatMap((data) =>
    withTemporaryColumns(() => {
      const timeMs = numbersOf(decodeTable(data, [POINT.time]), POINT.time);
      const days: number[] = [];
      for (let row = 0; row < timeMs.length; ) {
        const day = zone.dayNumberOf(timeMs[row]);
        days.push(day);
        row = Math.max(row + 1, lowerBound(timeMs, zone.firstInstant((day + 1) * DAY_MS)));
      }
      return days;
    }),
  );
}
