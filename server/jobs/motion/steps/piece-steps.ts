import { samplesOf } from '../../../analysis/motion/samples.ts';
import { findSteps } from '../../../analysis/motion/steps/find-steps.ts';
import { joinRecords, type StepRecord } from '../../../analysis/motion/steps/step-record.ts';
import { withTemporaryColumns } from '../../../core/column-memory.ts';
import { SAMPLE } from '../../../core/motion.ts';
import { type Piece, segmentsOf } from '../segments.ts';

export interface PieceSteps {
  readonly streamId: number;
  readonly record: StepRecord;
}

export function findPieceSteps(piece: Piece): PieceSteps {
  const record = withTemporaryColumns(() => {
    const segments = segmentsOf(piece, [SAMPLE.time, SAMPLE.x, SAMPLE.y, SAMPLE.z]);
    return joinRecords(Array.from(segments, (segment) => findSteps(samplesOf(segment), piece.stream.hasGravity)));
  });
  return { streamId: piece.stream.id, record };
}
