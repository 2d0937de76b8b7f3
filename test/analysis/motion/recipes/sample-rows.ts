import fc from 'fast-check';
import { expect } from 'vitest';
import type { Samples } from '../../../../server/analysis/motion/samples.ts';
import type { Table } from '../../../../server/core/table.ts';

export type SampleRow = Record<'time' | 'x' | 'y' | 'z', number>;

export const AXES = ['x', 'y', 'z'] as const;
export const mean = (values: number[]) => values.reduce((sum, value) => sum + value, 0) / values.length;

export function samplesFrom(rows: SampleRow[]): Samples {
  const [timeMs, x, y, z] = (['time', ...AXES] as const).map((name) => Float64Array.from(rows, (row) => row[name]));
  return { timeMs, x, y, z };
}

export function sampleRows(stepMs: fc.Arbitrary<number>) {
  const axis = fc.integer({ min: -200, max: 200 }).map((tenths) => tenths / 10);
  return fc
    .array(fc.record({ step: stepMs, x: axis, y: axis, z: axis }), { maxLength: 80, size: 'max' })
    .map((rows) => {
      let time = 1.4e12;
      return rows.map(({ step, ...axes }): SampleRow => {
        time += step;
        return { time, ...axes };
      });
    });
}

export function recordsOf({ rows, columns }: Table) {
  return Array.from({ length: rows }, (_, row) =>
    Object.fromEntries([...columns].map(([name, { values }]) => [name, values[row]])),
  );
}

export function nearly(record: Record<string, number>) {
  return Object.fromEntries(Object.entries(record).map(([name, value]) => [name, expect.closeTo(value, 10)]));
}

export function recordingsFrom(rows: SampleRow[], maxGapMs: number) {
  const recordings: SampleRow[][] = [];
  for (const [at, row] of rows.entries()) {
    if (at === 0 || row.time - rows[at - 1].time > maxGapMs) recordings.push([]);
    recordings.at(-1)?.push(row);
  }
  return recordings;
}
