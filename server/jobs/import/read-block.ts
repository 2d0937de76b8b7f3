import { withTemporaryColumns } from '../../core/column-memory.ts';
import { keptHeader, PARTICIPANT } from '../../core/point-columns.ts';
import { isPlainNumber } from '../../formats/cells/text.ts';
import { type BucketedBlock, groupByParticipant, toBuckets } from '../../formats/chunk/buckets.ts';
import type { Reject } from '../../formats/csv/read-rows.ts';
import { restoreBadRecord } from '../../formats/input/rows-to-csv.ts';
import type { PointLayout } from '../../formats/points/layout.ts';
import { readPoints } from '../../formats/points/read-points.ts';
import { type BlockEvidence, stepEvidenceOf } from '../../formats/points/settle-layout.ts';
import type { DatasetColumn } from '../../store/datasets.ts';

export interface BlockTask {
  readonly block: Uint8Array;
  readonly layout: PointLayout;
  readonly laterLines?: ReadonlySet<number>;
}

export interface BlockResult extends BucketedBlock {
  readonly points: number;
  readonly participants: number;
  readonly lines: number;
  readonly rejects: number;
  readonly firstReject?: Reject;
  /** The rejects as JSON, a few thousand at a time: more at once would hold up the main thread. */
  readonly rejectBatches: readonly Uint8Array[];
  readonly evidence: BlockEvidence;
  readonly columns: readonly DatasetColumn[];
}

const BATCH_REJECTS = 5000;

function encodeRejects(rejects: readonly Reject[]): Uint8Array[] {
  return Array.from({ length: Math.ceil(rejects.length / BATCH_REJECTS) }, (_, batch) =>
    new TextEncoder().encode(JSON.stringify(rejects.slice(batch * BATCH_REJECTS, (batch + 1) * BATCH_REJECTS))),
  );
}

/** A thread's share of the first pass: a block of text becomes buckets of points. */
export function readBlock({ block, layout, laterLines }: BlockTask): BlockResult {
  const { table, rejects, lines, ...evidence } = readPoints(block, layout, { laterLines });
  const { steps, buckets } = withTemporaryColumns(() => {
    const grouped = groupByParticipant(table);
    return { steps: stepEvidenceOf(table, grouped.tracks.rows), buckets: toBuckets(grouped) };
  });
  const columns = Array.from(table.columns, ([name, { texts }]) => ({
    name,
    isNumeric: texts === undefined || (keptHeader(name) !== undefined && texts.every(isQuantity)),
  }));
  return {
    ...buckets,
    points: table.rows,
    participants: table.columns.get(PARTICIPANT)?.texts?.length ?? 0,
    lines,
    rejects: rejects.length,
    firstReject: rejects.length > 0 ? restoreBadRecord(rejects[0]) : undefined,
    rejectBatches: encodeRejects(rejects.map(restoreBadRecord)),
    evidence: { ...evidence, steps },
    columns,
  };
}

/** A code such as 007, or one too long for a double, would change if it were taken for a number. */
function isQuantity(text: string): boolean {
  return isPlainNumber(text) && !/^\+|^-?0\d|^-?\d{16}/.test(text) && Number.isFinite(Number(text));
}
