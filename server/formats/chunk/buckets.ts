/**
 * The temporary form of points between the two passes of an import. Each block's points are dealt into buckets by
 * participant, so that the second pass finds all of a participant's points in one bucket, whatever the order of rows.
 * A bucket holds sized records: finished chunks for participants with many points in the block, and one table of
 * loose points for all the others.
 */
import type { Chunk } from '../../core/chunk.ts';
import { PARTICIPANT } from '../../core/point-columns.ts';
import { groupRows, isAscending } from '../../core/sorting.ts';
import { type Column, pickRows, sliceRows, type Table, withoutColumn } from '../../core/table.ts';
import { asBuffer, ByteWriter } from '../byte-writer.ts';
import { SMALL_CHUNK_POINTS, toChunks } from './chunking.ts';
import { decodeTable, writeTable } from './table-codec.ts';

export const BUCKETS = 256;

export interface BucketedBlock {
  readonly bytes: Uint8Array;
  /** Bucket `b` is `bytes` from `starts[b]` to `starts[b + 1]`. */
  readonly starts: Uint32Array;
}

export type BucketRecord = { readonly loose: Table } | { readonly participant: string; readonly chunk: Chunk };

const LOOSE_RECORD = 0;
const CHUNK_RECORD = 1;

function bucketOf(participant: string): number {
  let hash = 0;
  for (let i = 0; i < participant.length; i++) hash = Math.imul(hash + participant.charCodeAt(i), 0x9e3779b1);
  return (hash >>> 16) % BUCKETS;
}

/** A block's points, grouped by participant. */
export interface GroupedPoints {
  readonly points: Table;
  /** In order of bucket. */
  readonly groups: readonly {
    readonly code: number;
    readonly bucket: number;
    readonly start: number;
    readonly end: number;
  }[];
}

export function groupByParticipant(points: Table): GroupedPoints {
  const { values: codes, texts = [] } = points.columns.get(PARTICIPANT) as Column;
  const counts = new Uint32Array(texts.length);
  for (let row = 0; row < codes.length; row++) counts[codes[row] | 0]++;
  const buckets = Float64Array.from(texts, bucketOf);
  const order = groupRows(buckets, BUCKETS).rows;

  // A file in order of participant needs no copy: only its few loose points do, when they are written.
  const isInPlace = isAscending(codes);
  const starts = new Uint32Array(texts.length);
  let start = 0;
  for (let i = 0; i < order.length; i++) {
    const code = isInPlace ? i : order[i];
    starts[code] = start;
    start += counts[code];
  }
  const groups = Array.from(order, (code) => ({
    code,
    bucket: buckets[code],
    start: starts[code],
    end: starts[code] + counts[code],
  }));
  if (isInPlace) return { points, groups };
  const rows = new Uint32Array(codes.length);
  for (let row = 0; row < codes.length; row++) rows[starts[codes[row] | 0]++] = row;
  return { points: pickRows(points, rows), groups };
}

const out = new ByteWriter(1 << 20);

function writeChunk(participant: string, { firstMs, lastMs, data }: Chunk): void {
  out.writeByte(CHUNK_RECORD);
  out.writeSized(() => {
    out.writeSized(() => out.writeText(participant));
    out.reserve(16);
    out.length = out.bytes.writeDoubleLE(lastMs, out.bytes.writeDoubleLE(firstMs, out.length));
    out.writeBytes(data);
  });
}

export function toBuckets({ points, groups }: GroupedPoints): BucketedBlock {
  const participants = points.columns.get(PARTICIPANT)?.texts ?? [];
  const anonymous = withoutColumn(points, PARTICIPANT);
  const starts = new Uint32Array(BUCKETS + 1);
  const looseRows = new Uint32Array(Math.min(SMALL_CHUNK_POINTS * groups.length, points.rows));
  for (let bucket = 0, next = 0; bucket < BUCKETS; bucket++) {
    let loose = 0;
    for (; next < groups.length && groups[next].bucket === bucket; next++) {
      const { code, start, end } = groups[next];
      if (end - start < SMALL_CHUNK_POINTS) for (let row = start; row < end; row++) looseRows[loose++] = row;
      else for (const chunk of toChunks(sliceRows(anonymous, start, end))) writeChunk(participants[code], chunk);
    }
    if (loose > 0) {
      out.writeByte(LOOSE_RECORD);
      out.writeSized(() => writeTable(pickRows(points, looseRows.subarray(0, loose)), out));
    }
    starts[bucket + 1] = out.length;
  }
  return { bytes: out.take(), starts };
}

/** The records of one or more buckets of a block. */
export function* bucketRecords(buckets: Uint8Array): Generator<BucketRecord> {
  const bytes = asBuffer(buckets);
  for (let at = 0; at < bytes.length; at += 5 + bytes.readUInt32LE(at + 1)) {
    const record = bytes.subarray(at + 5, at + 5 + bytes.readUInt32LE(at + 1));
    if (bytes[at] === LOOSE_RECORD) {
      yield { loose: decodeTable(record) };
      continue;
    }
    const timesAt = 4 + record.readUInt32LE(0);
    const data = record.subarray(timesAt + 16);
    const chunk = {
      points: data.readUInt32LE(0),
      firstMs: record.readDoubleLE(timesAt),
      lastMs: record.readDoubleLE(timesAt + 8),
      data,
    };
    yield { participant: record.toString('utf8', 4, timesAt), chunk };
  }
}
