/** A participant's activities as one stored table, with a row for each stretch. Times are kept to the microsecond. */
import type { Stretch } from '../../analysis/motion/timeline.ts';
import { cellAt, numbersOf, tableOf } from '../../core/table.ts';
import { decodeTable, encodeTable } from './table-codec.ts';

function rounded(value: number): number {
  return Math.round(1000 * value) / 1000;
}

export function encodeTimeline(timeline: readonly Stretch[]): Uint8Array {
  const rows = timeline.map(({ startMs, endMs, activity, confidence }) => ({
    start: rounded(startMs),
    end: rounded(endMs),
    activity,
    confidence: rounded(confidence),
  }));
  return encodeTable(tableOf(rows, ['start', 'end', 'activity', 'confidence']));
}

export function decodeTimeline(data: Uint8Array): Stretch[] {
  const table = decodeTable(data);
  const [start, end, confidence] = ['start', 'end', 'confidence'].map((name) => numbersOf(table, name));
  const activities = table.columns.get('activity');
  return Array.from(start, (startMs, row) => ({
    startMs,
    endMs: end[row],
    activity: cellAt(activities, row) as string,
    confidence: confidence[row],
  }));
}
