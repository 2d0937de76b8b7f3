import type { Chunk } from '../../core/chunk.ts';
import { allocateValues, withTemporaryColumns } from '../../core/column-memory.ts';
import { groupRows, lowerBound } from '../../core/sorting.ts';
import { concatTables, pickRows, type Table } from '../../core/table.ts';
import { ByteDictionary } from '../byte-dictionary.ts';
import { bucketRecords, type LoosePoints } from './buckets.ts';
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
  readonly hasSteps: boolean;
  readonly looseBefore: number;
}

const NO_ROWS = new Uint32Array(0);

/** One participant's chunks and loose points in order of arrival, which decides among equal times. */
function inOrderOfArrival(arrivals: readonly Arrival[], loose: Table, rows: Uint32Array): Chunk[] {
  const chunks: Chunk[] = [];
  let start = 0;
  const addLoose = (end: number): void => {
    if (end === start) return;
    for (const chunk of withTemporaryColumns(() => toChunks(pickRows(loose, rows.subarray(start, end)))))
      chunks.push(chunk);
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
  return withTemporaryColumns(() => assemble(slices));
}

/** Numbers the participants of loose points, and notes for each point whose it is. */
class LooseOwners {
  readonly names: string[] = [];
  readonly hasSteps: boolean[] = [];
  readonly ownerOfRow: Float64Array;
  private readonly numbers = new ByteDictionary();
  rows = 0;

  constructor(rows: number) {
    this.ownerOfRow = allocateValues(rows);
  }

  add({ participants, counts }: LoosePoints, hasSteps: boolean): void {
    for (let index = 0, start = 0, end = 0; index < counts.length; index++, start = ++end) {
      while (participants[end] !== 0) end++;
      const owner = this.numbers.numberOf(participants, start, end);
      if (owner === this.names.length) this.names.push(participants.toString('utf8', start, end));
      this.hasSteps[owner] = hasSteps || this.hasSteps[owner] === true;
      for (let left = counts[index]; left > 0; left--) this.ownerOfRow[this.rows++] = owner;
    }
  }
}

function assemble(slices: readonly BucketSlice[]): NewTrack[] {
  const records = slices.flatMap(({ bytes, hasSteps }) =>
    Array.from(bucketRecords(bytes), (record) => ({ record, hasSteps })),
  );
  const loose = concatTables(records.flatMap(({ record }) => ('loose' in record ? record.loose.points : [])));
  const owners = new LooseOwners(loose.rows);
  const arrivals = new Map<string, Arrival[]>();
  for (const { record, hasSteps } of records) {
    if ('loose' in record) {
      owners.add(record.loose, hasSteps);
    } else {
      const arrival = { chunk: record.chunk, hasSteps, looseBefore: owners.rows };
      if (!arrivals.get(record.participant)?.push(arrival)) arrivals.set(record.participant, [arrival]);
    }
  }

  const { rows, starts } = groupRows(owners.ownerOfRow, owners.names.length);
  const ownerOf = new Map(owners.names.map((name, owner) => [name, owner]));
  return Array.from(new Set([...arrivals.keys(), ...owners.names]), (participant) => {
    const owner = ownerOf.get(participant);
    const own = arrivals.get(participant) ?? [];
    const looseRows = owner === undefined ? NO_ROWS : rows.subarray(starts[owner], starts[owner + 1]);
    const hasSteps = (owner !== undefined && owners.hasSteps[owner]) || own.some((arrival) => arrival.hasSteps);
    return { participant, hasSteps, chunks: mergeChunks(inOrderOfArrival(own, loose, looseRows)) };
  });
}
