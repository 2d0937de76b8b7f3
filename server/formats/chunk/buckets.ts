/**
 * The temporary form of points between the two passes of an import. Each block's points are dealt into buckets by
 * participant, so that the second pass finds all of a participant's points in one bucket, whatever the order of rows.
 * A bucket holds sized records: finished chunks for participants with many points in the block, and one table of
 * loose points for all the others.
 */
import type { Chunk } from '../../core/chunk.ts';
import { allocateIndexes, allocateValues, withTemporaryColumns } from '../../core/column-memory.ts';
import { PARTICIPANT } from '../../core/point-columns.ts';
import { type Groups, groupRows } from '../../core/sorting.ts';
import { type Column, numbersOf, pickRows, sliceRows, type Table, withoutColumn } from '../../core/table.ts';
import { asBuffer, ByteWriter } from '../byte-writer.ts';
import { SMALL_CHUNK_POINTS, toChunks } from './chunking.ts';
import { decodeTable, writeTable } from './table-codec.ts';

export const BUCKETS = 256;

export interface BucketedBlock {
  readonly bytes: Uint8Array;
  /** Bucket `b` is `bytes` from `starts[b]` to `starts[b + 1]`. */
  readonly starts: Uint32Array;
}

/** The points of participants who have few in a block, one participant after the other. */
export interface LoosePoints {
  /** Their ids in UTF-8, each ended by a NUL. They stay bytes, since there may be nearly as many as points. */
  readonly participants: Buffer;
  readonly counts: Float64Array;
  readonly points: Table;
}

export type BucketRecord = { readonly loose: LoosePoints } | { readonly participant: string; readonly chunk: Chunk };

const COUNT = 'count';
const LOOSE_RECORD = 0;
const CHUNK_RECORD = 1;

function bucketOf(participant: string): number {
  let hash = 0;
  for (let i = 0; i < participant.length; i++) hash = Math.imul(hash + participant.charCodeAt(i), 0x9e3779b1);
  return (hash >>> 16) % BUCKETS;
}

/** A block's points, grouped by participant. Participants are known by their index among the column's texts. */
export interface GroupedPoints {
  readonly points: Table;
  /** The rows of each participant. */
  readonly tracks: Groups;
  /** The participants of each bucket. */
  readonly buckets: Groups;
}

export function groupByParticipant(points: Table): GroupedPoints {
  const { values: codes, texts = [] } = points.columns.get(PARTICIPANT) as Column;
  const buckets = groupRows(new Float64Array(texts.map(bucketOf)), BUCKETS);
  return { points, buckets, tracks: groupRows(codes, texts.length) };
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

function writeBucket({ points, tracks: { rows, starts } }: GroupedPoints, codes: Uint32Array): void {
  const participants = points.columns.get(PARTICIPANT)?.texts ?? [];
  const looseRows = allocateIndexes(Math.min(SMALL_CHUNK_POINTS * codes.length, points.rows));
  const looseCounts = allocateValues(codes.length);
  const looseNames: string[] = [];
  const anonymous = withoutColumn(points, PARTICIPANT);
  let loose = 0;
  for (const code of codes) {
    const start = starts[code];
    const end = starts[code + 1];
    if (end - start >= SMALL_CHUNK_POINTS) {
      // A file in order of participant needs no copy.
      const isInOnePiece = rows[end - 1] - rows[start] === end - 1 - start;
      const track = isInOnePiece
        ? sliceRows(anonymous, rows[start], rows[end - 1] + 1)
        : pickRows(anonymous, rows.subarray(start, end));
      for (const chunk of toChunks(track)) writeChunk(participants[code], chunk);
    } else if (end > start) {
      looseCounts[looseNames.push(participants[code]) - 1] = end - start;
      for (let i = start; i < end; i++) looseRows[loose++] = rows[i];
    }
  }
  if (loose === 0) return;
  out.writeByte(LOOSE_RECORD);
  out.writeSized(() => {
    // No id holds a NUL.
    out.writeSized(() => out.writeText(`${looseNames.join('\0')}\0`));
    out.writeSized(() =>
      writeTable(
        {
          rows: looseNames.length,
          columns: new Map([[COUNT, { values: looseCounts.subarray(0, looseNames.length) }]]),
        },
        out,
      ),
    );
    writeTable(pickRows(anonymous, looseRows.subarray(0, loose)), out);
  });
}

export function toBuckets(grouped: GroupedPoints): BucketedBlock {
  const { rows: codes, starts: codeStarts } = grouped.buckets;
  const starts = new Uint32Array(BUCKETS + 1);
  out.length = 0;
  for (let bucket = 0; bucket < BUCKETS; bucket++) {
    const own = codes.subarray(codeStarts[bucket], codeStarts[bucket + 1]);
    if (own.length > 0) withTemporaryColumns(() => writeBucket(grouped, own));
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
      const countsAt = 8 + record.readUInt32LE(0);
      const pointsAt = countsAt + record.readUInt32LE(countsAt - 4);
      const counts = numbersOf(decodeTable(record.subarray(countsAt, pointsAt)), COUNT);
      yield {
        loose: {
          participants: record.subarray(4, countsAt - 4),
          counts,
          points: decodeTable(record.subarray(pointsAt)),
        },
      };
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
