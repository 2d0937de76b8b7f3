import { type Buckets, bucketOf, type Digest, digestChunks, slicesOf } from './digest.ts';

interface Envelope {
  readonly min: number[];
  readonly max: number[];
}

/** Columns with a row for each bucket that holds samples. */
export interface Signal {
  readonly startMs: number[];
  readonly endMs: number[];
  readonly isAfterGap: boolean[];
  readonly x: Envelope;
  readonly y: Envelope;
  readonly z: Envelope;
  readonly labels: { startMs: number; endMs: number; activity: string }[];
}

type Source = { readonly chunks: readonly Uint8Array[] } | { readonly digests: readonly Digest[] };

/** The least and greatest value of each axis in each bucket. A slice counts for the bucket in which it begins. */
export function drawSignal({ period, ...source }: Source & { readonly period: Buckets }): Signal {
  const digests = 'digests' in source ? source.digests : digestChunks({ chunks: source.chunks, period });
  const axes = [0, 1, 2].map((): Envelope => ({ min: [], max: [] }));
  const signal: Signal = { startMs: [], endMs: [], isAfterGap: [], x: axes[0], y: axes[1], z: axes[2], labels: [] };
  let row = -1;
  let band: Signal['labels'][number] | undefined;
  for (const { startMs, endMs, label, min, max, isAfterGap } of slicesOf(digests)) {
    if (endMs < period.fromMs || startMs >= period.untilMs) continue;
    if (row < 0 || bucketOf(startMs, period) > bucketOf(signal.startMs[row], period)) {
      row = signal.startMs.push(startMs) - 1;
      signal.isAfterGap.push(isAfterGap);
      if (band && !isAfterGap) band.endMs = startMs;
      if (isAfterGap || band?.activity !== label) {
        band = label === null ? undefined : { startMs, endMs, activity: label };
        if (band) signal.labels.push(band);
      }
    }
    signal.endMs[row] = endMs;
    if (band) band.endMs = endMs;
    for (const [index, axis] of axes.entries()) {
      axis.min[row] = Math.min(axis.min[row] ?? min[index], min[index]);
      axis.max[row] = Math.max(axis.max[row] ?? max[index], max[index]);
    }
  }
  return signal;
}
