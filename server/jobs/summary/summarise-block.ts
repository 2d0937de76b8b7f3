import { rowsOfGroup } from '../../analysis/motion/split-by-label.ts';
import { MotionSummary, type SensorGroup } from '../../analysis/motion/summary.ts';
import { withTemporaryColumns } from '../../core/column-memory.ts';
import { PARTICIPANT } from '../../core/point-columns.ts';
import { sliceRows } from '../../core/table.ts';
import { groupByParticipant } from '../../formats/chunk/buckets.ts';
import type { MotionLayout } from '../../formats/motion/layout.ts';
import { readSamples, type SampleRows } from '../../formats/motion/read-samples.ts';
import { evidenceOf, type MotionEvidence } from '../../formats/motion/settle-motion.ts';
import { keyedByPart, streamOfPart } from '../../formats/motion/stream-parts.ts';
import { type BlockTask, packRejects } from '../import/read-block.ts';
import type { MotionBlock } from '../motion/import/encode-samples.ts';

export interface SummaryBlock extends MotionBlock {
  readonly groups: readonly SensorGroup[];
}

const PACED_ROWS = 100;

/** The format HHAR leaves no unit or gravity open, so evidence only gives the rate, for which some rows will do. */
function firstEvidenceOf(read: SampleRows, layout: MotionLayout): MotionEvidence {
  const table = sliceRows(read.table, 0, Math.min(read.table.rows, PACED_ROWS));
  return evidenceOf({ ...read, table }, groupByParticipant(keyedByPart(table, layout)).tracks, layout);
}

/** Reads a block as an import does, and keeps its summary in place of its samples. */
export function summariseBlock({ block, layout, ...place }: BlockTask<MotionLayout>): SummaryBlock {
  const read = readSamples(block, layout, place);
  return withTemporaryColumns(() => {
    const { points: samples, tracks: parts } = groupByParticipant(keyedByPart(read.table, layout));
    const keys = samples.columns.get(PARTICIPANT)?.texts ?? [];
    const summary = new MotionSummary();
    for (const [part, key] of keys.entries()) {
      const { participant, source } = streamOfPart(key);
      withTemporaryColumns(() => summary.addSamples({ ...source, participant }, rowsOfGroup(samples, parts, part)));
    }
    return {
      groups: summary.groups,
      bytes: new Uint8Array(0),
      starts: new Uint32Array(0),
      ...packRejects(read.rejects),
      points: samples.rows,
      participants: keys.length,
      lines: read.lines,
      evidence:
        layout.format === 'hhar' && layout.clock.kind !== 'rate'
          ? firstEvidenceOf(read, layout)
          : evidenceOf(read, parts, layout),
    };
  });
}
