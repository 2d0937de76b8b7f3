import { withTemporaryColumns } from '../../core/column-memory.ts';
import { keptHeader, PARTICIPANT } from '../../core/point-columns.ts';
import { isPlainNumber } from '../../formats/cells/text.ts';
import { type BucketedBlock, groupByParticipant, toBuckets } from '../../formats/chunk/buckets.ts';
import type { Reject } from '../../formats/csv/read-rows.ts';
import type { TimeEvidence } from '../../formats/csv/time-reader.ts';
import { restoreBadRecord } from '../../formats/input/rows-to-csv.ts';
import type { PointLayout } from '../../formats/points/layout.ts';
import { readPoints } from '../../formats/points/read-points.ts';
import { type BlockEvidence, stepEvidenceOf } from '../../formats/points/settle-layout.ts';
import type { DatasetColumn } from '../../store/datasets.ts';

export interface BlockTask<Layout> {
  readonly block: Uint8Array;
  /** The block's place among those of its file. */
  readonly index: number;
  readonly layout: Layout;
  readonly laterLines?: ReadonlySet<number>;
}

export interface BlockRejects {
  readonly rejects: number;
  readonly firstReject?: Reject;
  /** The rejects as JSON, a few thousand at a time: more at once would hold up the main thread. */
  readonly rejectBatches: readonly Uint8Array[];
}

/** What a thread makes of a block of points or of samples. */
export interface BlockResult extends BucketedBlock, BlockRejects {
  /** The rows that could be read. */
  readonly points: number;
  readonly participants: number;
  readonly lines: number;
  readonly evidence: { readonly time: TimeEvidence };
}

export interface PointBlock extends BlockResult {
  readonly evidence: BlockEvidence;
  readonly columns: readonly DatasetColumn[];
}

const BATCH_REJECTS = 5000;

export function packRejects(asRead: readonly Reject[]): BlockRejects {
  const rejects = asRead.map(restoreBadRecord);
  const rejectBatches = Array.from({ length: Math.ceil(rejects.length / BATCH_REJECTS) }, (_, batch) =>
    new TextEncoder().encode(JSON.stringify(rejects.slice(batch * BATCH_REJECTS, (batch + 1) * BATCH_REJECTS))),
  );
  return { rejects: rejects.length, firstReject: rejects.at(0), rejectBatches };
}

/** A thread's share of the first pass: a block of text becomes buckets of points. */
export function readBlock({ block, layout, laterLines }: BlockTask<PointLayout>): PointBlock {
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
    ...packRejects(rejects),
    evidence: { ...evidence, steps },
    columns,
  };
}

/** A code such as 007, or one too long for a double, would change if it were taken for a number. */
function isQuantity(text: string): boolean {
  return isPlainNumber(text) && !/^\+|^-?0\d|^-?\d{16}/.test(text) && Number.isFinite(Number(text));
}
