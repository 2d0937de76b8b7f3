import { withTemporaryColumns } from '../../../core/column-memory.ts';
import { PARTICIPANT } from '../../../core/point-columns.ts';
import { concatTables, pickRows, type Table, withoutColumn } from '../../../core/table.ts';
import { groupByParticipant, toBuckets } from '../../../formats/chunk/buckets.ts';
import { toChunks } from '../../../formats/chunk/chunking.ts';
import type { MotionLayout } from '../../../formats/motion/layout.ts';
import { readSamples } from '../../../formats/motion/read-samples.ts';
import { evidenceOf, type MotionEvidence } from '../../../formats/motion/settle-motion.ts';
import { keyedByPart, type StreamChunks, type StreamName, streamKey } from '../../../formats/motion/stream-parts.ts';
import { type BlockResult, type BlockTask, packRejects } from '../../import/read-block.ts';

export interface MotionBlock extends BlockResult {
  readonly evidence: MotionEvidence;
}

/** Samples of one stream in any order, with the columns of `SAMPLE`. */
export interface StreamSamples extends StreamName {
  readonly samples: Table;
}

/** A thread's share of the first pass: a block of text becomes buckets of samples. */
export function readMotionBlock({ block, layout, ...place }: BlockTask<MotionLayout>): MotionBlock {
  const read = readSamples(block, layout, place);
  return withTemporaryColumns(() => {
    const grouped = groupByParticipant(keyedByPart(read.table, layout));
    return {
      ...toBuckets(grouped),
      ...packRejects(read.rejects),
      points: read.table.rows,
      participants: grouped.tracks.starts.length - 1,
      lines: read.lines,
      evidence: evidenceOf(read, grouped.tracks, layout),
    };
  });
}

function partsOf({ samples, ...name }: StreamSamples): StreamChunks[] {
  return withTemporaryColumns(() => {
    const { points, tracks } = groupByParticipant(keyedByPart(samples, name));
    const anonymous = withoutColumn(points, PARTICIPANT);
    return Array.from(tracks.starts.subarray(1), (end, part) => ({
      ...name,
      chunks: toChunks(pickRows(anonymous, tracks.rows.subarray(tracks.starts[part], end))),
    }));
  });
}

/** Several tables may be of one stream. */
export function encodeStreamParts(tables: readonly StreamSamples[]): StreamChunks[] {
  const streams = new Map<string, StreamSamples[]>();
  for (const table of tables) {
    const key = streamKey(table);
    if (!streams.get(key)?.push(table)) streams.set(key, [table]);
  }
  return [...streams.values()].flatMap((own) =>
    partsOf({ ...own[0], samples: concatTables(own.map(({ samples }) => samples)) }),
  );
}
