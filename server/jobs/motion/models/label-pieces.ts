/** The threads' part in labelling samples. */
import type { ActivityCounts } from '../../../analysis/motion/activity-counts.ts';
import { type LatestLabel, labelLatest } from '../../../analysis/motion/latest.ts';
import { samplesOf } from '../../../analysis/motion/samples.ts';
import { type Stretch, timelineOf } from '../../../analysis/motion/timeline.ts';
import { withTemporaryColumns } from '../../../core/column-memory.ts';
import { SAMPLE } from '../../../core/motion.ts';
import { concatTables } from '../../../core/table.ts';
import { decodeTable } from '../../../formats/chunk/table-codec.ts';
import type { StoredModel } from '../../../store/models.ts';
import { type Piece, segmentsOf } from '../segments.ts';
import { describeModel, type ModelDescription, openModel } from './open-model.ts';

const UNLABELLED_COLUMNS = [SAMPLE.time, SAMPLE.x, SAMPLE.y, SAMPLE.z];

export interface LabelledSegment {
  readonly timeline: readonly Stretch[];
  readonly counts: ActivityCounts;
}

export function describeActivityModel(model: StoredModel): ModelDescription {
  return describeModel(openModel(model));
}

export function labelPiece({ model, piece }: { model: StoredModel; piece: Piece }): LabelledSegment[] {
  return withTemporaryColumns(() =>
    Array.from(segmentsOf(piece, UNLABELLED_COLUMNS), (table) => timelineOf(openModel(model), samplesOf(table))),
  );
}

export function labelLastChunks(task: { model: StoredModel; chunks: Uint8Array[]; count?: number }): LatestLabel {
  const table = concatTables(task.chunks.map((data) => decodeTable(data, UNLABELLED_COLUMNS)));
  return labelLatest(openModel(task.model), samplesOf(table), task.count);
}
