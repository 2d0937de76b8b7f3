import { SAMPLE } from '../../core/motion.ts';
import { cellAt, numbersOf, pickRows, type Table } from '../../core/table.ts';
import { hasEqualNeighbours } from './repeats.ts';

/**
 * Orders motion samples of one time by their values, so that a stream does not depend on the order in which they came.
 * `table` is in time order. A table of points is left as it is.
 */
export function withSamplesInFixedOrder(table: Table): Table {
  if (!table.columns.has(SAMPLE.x) || !hasEqualNeighbours(numbersOf(table, SAMPLE.time))) return table;
  const [timeMs, x, y, z] = [SAMPLE.time, SAMPLE.x, SAMPLE.y, SAMPLE.z].map((name) => numbersOf(table, name));
  const labelAt = (row: number): string => String(cellAt(table.columns.get(SAMPLE.label), row) ?? '');
  const compare = (a: number, b: number): number =>
    x[a] - x[b] || y[a] - y[b] || z[a] - z[b] || Number(labelAt(a) > labelAt(b)) - Number(labelAt(a) < labelAt(b));
  const rows = new Uint32Array(table.rows).map((_, row) => row);
  for (let start = 0, end = 1; start < table.rows; end++) {
    if (timeMs[end] === timeMs[start]) continue;
    if (end - start > 1) rows.subarray(start, end).sort(compare);
    start = end;
  }
  return pickRows(table, rows);
}
