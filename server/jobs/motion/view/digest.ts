/** Boils a chunk of samples down to what a chart needs of it. */
import { samplesOf } from '../../../analysis/motion/samples.ts';
import { withTemporaryColumns } from '../../../core/column-memory.ts';
import { SAMPLE } from '../../../core/motion.ts';
import { lowerBound } from '../../../core/sorting.ts';
import { numbersOf, type Table } from '../../../core/table.ts';
import { decodeTable } from '../../../formats/chunk/table-codec.ts';

/** A slice is a run of samples. These are the places of its numbers; `min` and `max` each begin an x, y and z. */
const SLICE = { startMs: 0, endMs: 1, samples: 2, label: 3, min: 4, max: 7, length: 10 } as const;

export interface Digest {
  /** One slice after the other. A slice has the label of its first sample: an index into `labels`, or NaN. */
  readonly slices: Float64Array;
  readonly labels: readonly string[];
  /** The time under each label, without gaps. */
  readonly labelledMs: readonly number[];
  /** The time between samples that no gap parts, and the number of such steps. */
  readonly recordedMs: number;
  readonly steps: number;
  /** Samples further apart than this belong to different recordings. */
  readonly gapMs: number;
}

/** A period in equal parts. `untilMs` is exclusive. */
export interface Buckets {
  readonly fromMs: number;
  readonly untilMs: number;
  readonly buckets: number;
}

const LEAST_GAP_MS = 1000;
const STEPS_A_GAP = 5;
const PROBED_STEPS = 31;
const SLICE_SAMPLES = 512;
/** Gaps and changes of label end a slice only so often in a chunk, so that no data can make a digest large. */
const MOST_EXTRA_SLICES = 64;

export function bucketOf(timeMs: number, { fromMs, untilMs, buckets }: Buckets): number {
  return Math.floor(((timeMs - fromMs) / (untilMs - fromMs)) * buckets);
}

/** A second, unless the sensor is so slow that every step would be a gap. */
function gapMsOf(timeMs: Float64Array): number {
  if (timeMs.length <= PROBED_STEPS) return LEAST_GAP_MS;
  const steps = Float64Array.from({ length: PROBED_STEPS }, (_, probe) => {
    const row = Math.floor((probe * (timeMs.length - 1)) / PROBED_STEPS);
    return timeMs[row + 1] - timeMs[row];
  });
  return Math.max(LEAST_GAP_MS, STEPS_A_GAP * steps.sort()[PROBED_STEPS >> 1]);
}

function rangeOf(values: Float64Array, start: number, end: number): [min: number, max: number] {
  let min = values[start];
  let max = min;
  for (let row = start + 1; row < end; row++) {
    if (values[row] < min) min = values[row];
    if (values[row] > max) max = values[row];
  }
  return [min, max];
}

function digestTable(table: Table, period?: Buckets): Digest {
  const { timeMs, x, y, z } = samplesOf(table);
  const label = numbersOf(table, SAMPLE.label);
  const labels = table.columns.get(SAMPLE.label)?.texts ?? [];
  const labelledMs = labels.map(() => 0);
  const gapMs = gapMsOf(timeMs);
  const [first, last] = period ? [period.fromMs, period.untilMs].map((ms) => lowerBound(timeMs, ms)) : [0, table.rows];
  const slices: number[] = [];
  let recordedMs = 0;
  let steps = 0;
  let extraSlices = 0;
  for (let start = first, row = first + 1; start < last; row++) {
    if (row < last) {
      const stepMs = timeMs[row] - timeMs[row - 1];
      if (stepMs <= gapMs) {
        recordedMs += stepMs;
        steps++;
        if (!Number.isNaN(label[row - 1])) labelledMs[label[row - 1]] += stepMs;
      }
      const isFull = period
        ? bucketOf(timeMs[row], period) > bucketOf(timeMs[start], period)
        : row - start === SLICE_SAMPLES;
      const isBreak = stepMs > gapMs || !Object.is(label[row], label[row - 1]);
      if (!isFull && !(isBreak && extraSlices++ < MOST_EXTRA_SLICES)) continue;
    }
    const [[minX, maxX], [minY, maxY], [minZ, maxZ]] = [x, y, z].map((axis) => rangeOf(axis, start, row));
    slices.push(timeMs[start], timeMs[row - 1], row - start, label[start], minX, minY, minZ, maxX, maxY, maxZ);
    start = row;
  }
  return { slices: Float64Array.from(slices), labels, labelledMs, recordedMs, steps, gapMs };
}

/** Digests all of each chunk coarsely, or its part within a period bucket by bucket. */
export function digestChunks({
  chunks,
  period,
}: {
  readonly chunks: readonly Uint8Array[];
  readonly period?: Buckets;
}): Digest[] {
  return chunks.map((data) =>
    withTemporaryColumns(() => digestTable(decodeTable(data, Object.values(SAMPLE)), period)),
  );
}

interface Slice {
  readonly startMs: number;
  readonly endMs: number;
  readonly samples: number;
  readonly label: string | null;
  readonly min: Float64Array;
  readonly max: Float64Array;
  /** True for the first slice too. */
  readonly isAfterGap: boolean;
}

/** The slices of consecutive chunks. */
export function* slicesOf(digests: readonly Digest[]): Generator<Slice> {
  let lastMs = Number.NEGATIVE_INFINITY;
  for (const { slices, labels, gapMs } of digests) {
    for (let at = 0; at < slices.length; at += SLICE.length) {
      yield {
        startMs: slices[at + SLICE.startMs],
        endMs: slices[at + SLICE.endMs],
        samples: slices[at + SLICE.samples],
        label: labels[slices[at + SLICE.label]] ?? null,
        min: slices.subarray(at + SLICE.min, at + SLICE.max),
        max: slices.subarray(at + SLICE.max, at + SLICE.length),
        isAfterGap: slices[at + SLICE.startMs] - lastMs > gapMs,
      };
      lastMs = slices[at + SLICE.endMs];
    }
  }
}
