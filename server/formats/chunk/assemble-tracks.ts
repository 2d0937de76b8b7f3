import type { Chunk } from '../../core/chunk.ts';
import { PARTICIPANT } from '../../core/point-columns.ts';
import { groupRows, lowerBound } from '../../core/sorting.ts';
import { type Column, concatTables, pickRows, type Table, withoutColumn } from '../../core/table.ts';
import { bucketRecords } from './buckets.ts';
import { toChunks } from './chunking.ts';
import { mergeChunks } from './merge.ts';

/** Some buckets of one block. */
export interface BucketSlice {
  readonly bytes: Uint8Array;
  /** Whether the block's file has a step column, even one with no values. */
  readonly hasSteps: boolean;
}

export interface NewTrack {
  readonly participant: string;
  readonly hasSteps: boolean;
  readonly chunks: readonly Chunk[];
}

/** A finished chunk, and how many loose points of all participants arrived before it. */
interface Arrival {
  readonly chunk: Chunk;
  readonly looseBefore: number;
}

const NO_ROWS = new Uint32Array(0);

/** One participant's chunks and loose points in order of arrival, which decides among equal times. */
function inOrderOfArrival(arrivals: readonly Arrival[], loose: Table, rows: Uint32Array): Chunk[] {
  const chunks: Chunk[] = [];
  let start = 0;
  const addLoose = (end: number): void => {
    if (end > start) for (const chunk of toChunks(pickRows(loose, rows.subarray(start, end)))) chunks.push(chunk);
    start = end;
  };
  for (const { chunk, looseBefore } of arrivals) {
    addLoose(lowerBound(rows, looseBefore));
    chunks.push(chunk);
  }
  addLoose(rows.length);
  return chunks;
}

/** The second pass of an import: makes whole tracks of the same buckets of every block, given in the files' order. */
export function assembleTracks(slices: readonly BucketSlice[]): NewTrack[] {
  const arrivals = new Map<string, Arrival[]>();
  const looseTables: Table[] = [];
  const withSteps = new Set<string>();
  const allHaveSteps = slices.every((slice) => slice.hasSteps);
  let looseBefore = 0;
  for (const { bytes, hasSteps } of slices) {
    for (const record of bucketRecords(bytes)) {
      if ('loose' in record) {
        looseTables.push(record.loose);
        looseBefore += record.loose.rows;
      } else {
        const arrival = { chunk: record.chunk, looseBefore };
        if (!arrivals.get(record.participant)?.push(arrival)) arrivals.set(record.participant, [arrival]);
      }
      if (!hasSteps || allHaveSteps) continue;
      const names = 'loose' in record ? (record.loose.columns.get(PARTICIPANT)?.texts ?? []) : [record.participant];
      for (const name of names) withSteps.add(name);
    }
  }

  const mixed = concatTables(looseTables);
  const { values, texts = [] }: Column = mixed.columns.get(PARTICIPANT) ?? { values: new Float64Array(0) };
  const { rows, starts } = groupRows(values, texts.length);
  const looseRows = new Map(texts.map((name, code) => [name, rows.subarray(starts[code], starts[code + 1])]));
  const loose = withoutColumn(mixed, PARTICIPANT);
  return Array.from(new Set([...arrivals.keys(), ...texts]), (participant) => {
    const chunks = inOrderOfArrival(arrivals.get(participant) ?? [], loose, looseRows.get(participant) ?? NO_ROWS);
    return { participant, hasSteps: allHaveSteps || withSteps.has(participant), chunks: mergeChunks(chunks) };
  });
}
