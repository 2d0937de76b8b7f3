import { withTemporaryColumns } from '../../core/column-memory.ts';
import { POINT } from '../../core/point-columns.ts';
import { numbersOf, type Table } from '../../core/table.ts';
import { isPlainNumber } from '../../formats/cells/text.ts';
import type { Period } from '../tracks/selection.ts';
import { type CorrectedChunk, chunkRows } from './chunk-rows.ts';
import { LINK, POINT_MODES } from './diary-links.ts';

export interface SensorTask {
  readonly chunks: readonly CorrectedChunk[];
  readonly period: Period;
  /** Kept columns, by their stored names. */
  readonly columns: readonly string[];
}

/** For one column, by the index of each of `POINT_MODES`: how many numbers there were, and their sum. */
export interface SensorSums {
  readonly counts: number[];
  readonly sums: number[];
}

export function noSums(): SensorSums {
  return { counts: POINT_MODES.map(() => 0), sums: POINT_MODES.map(() => 0) };
}

function addColumn(points: Table, name: string, { counts, sums }: SensorSums): void {
  const { values = [], texts = [] } = points.columns.get(name) ?? {};
  const numbers = texts.map((text) => (isPlainNumber(text) ? Number(text) : Number.NaN));
  const modes = numbersOf(points, LINK.mode);
  for (let row = 0; row < values.length; row++) {
    if (Number.isNaN(values[row] + modes[row]) || !Number.isFinite(numbers[values[row]])) continue;
    counts[modes[row]]++;
    sums[modes[row]] += numbers[values[row]];
  }
}

/** A thread's share of the table `sensor-means`. Cells that are no number are passed over. */
export function sumSensors({ chunks, period, columns }: SensorTask): SensorSums[] {
  const totals = columns.map(noSums);
  for (const chunk of chunks) {
    withTemporaryColumns(() => {
      const points = chunkRows(chunk, 'points', period, [POINT.time, ...columns]);
      for (const [index, name] of columns.entries()) addColumn(points, name, totals[index]);
    });
  }
  return totals;
}
