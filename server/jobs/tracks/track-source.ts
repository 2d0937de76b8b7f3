import type { TrackSource } from '../../analysis/diary/build-diary.ts';
import type { TrackPoints } from '../../analysis/diary/fixes.ts';
import { type Chunk, countPoints } from '../../core/chunk.ts';
import { POINT } from '../../core/point-columns.ts';
import { concatTables, numbersOf, sliceRows, type Table } from '../../core/table.ts';
import { decodeTable } from '../../formats/chunk/table-codec.ts';

export const TRACK_COLUMNS: readonly string[] = [POINT.time, POINT.lat, POINT.lon, POINT.steps, POINT.newSteps];

/** Gives a track's step counts as a running total, a table at a time, however its files counted them. */
export function stepTotaller(): (points: Table) => Float64Array {
  let total = 0;
  return (points: Table): Float64Array => {
    const totals = numbersOf(points, POINT.steps);
    const newSteps = points.columns.get(POINT.newSteps)?.values ?? [];
    for (let row = 0; row < newSteps.length; row++) {
      if (Number.isNaN(newSteps[row])) continue;
      total += newSteps[row];
      if (Number.isNaN(totals[row])) totals[row] = total;
    }
    return totals;
  };
}

/** A track's chunks, in time order, decoded only as far as they are read. */
export function trackSource(chunks: readonly Pick<Chunk, 'points' | 'data'>[]): TrackSource {
  const wanted = [...TRACK_COLUMNS, POINT.accuracy];
  return {
    points: countPoints(chunks),
    read(start: number, end: number): TrackPoints {
      const tables: Table[] = [];
      for (let index = 0, first = 0; index < chunks.length && first < end; first += chunks[index++].points) {
        const { points, data } = chunks[index];
        if (first + points <= start) continue;
        tables.push(sliceRows(decodeTable(data, wanted), Math.max(start - first, 0), Math.min(end - first, points)));
      }
      const table = concatTables(tables);
      const [timeMs, lat, lon] = [POINT.time, POINT.lat, POINT.lon].map((name) => numbersOf(table, name));
      const hasSteps = table.columns.has(POINT.steps) || table.columns.has(POINT.newSteps);
      const accuracy = table.columns.get(POINT.accuracy)?.values;
      return { timeMs, lat, lon, accuracy, steps: hasSteps ? stepTotaller()(table) : undefined };
    },
  };
}
