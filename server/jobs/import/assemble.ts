/** The second pass of an import, as far as it needs no database. */
import { mapAhead } from '../../core/concurrency.ts';
import type { BucketSlice, NewTrack } from '../../formats/chunk/assemble-tracks.ts';
import { BUCKETS } from '../../formats/chunk/buckets.ts';
import type { Context } from '../context.ts';
import type { ReadFile } from './read-file.ts';

interface BucketedFile extends Pick<ReadFile, 'blocks'> {
  readonly hasSteps?: boolean;
}

interface BucketRange {
  readonly first: number;
  readonly end: number;
  readonly bytes: number;
}

const RANGE_BYTES = 2 << 20;

function bucketRanges(files: readonly BucketedFile[]): BucketRange[] {
  const bytesBefore = new Float64Array(BUCKETS + 1);
  for (const { starts } of files.flatMap((file) => file.blocks)) {
    for (let bucket = 0; bucket <= BUCKETS; bucket++) bytesBefore[bucket] += starts[bucket];
  }
  const ranges: BucketRange[] = [];
  for (let first = 0, end = 1; end <= BUCKETS; end++) {
    const bytes = bytesBefore[end] - bytesBefore[first];
    if (bytes < RANGE_BYTES && (end < BUCKETS || bytes === 0)) continue;
    ranges.push({ first, end, bytes });
    first = end;
  }
  return ranges;
}

function slicesOf(files: readonly BucketedFile[], { first, end, bytes }: BucketRange): BucketSlice[] {
  const space = new Uint8Array(bytes);
  const slices: BucketSlice[] = [];
  let at = 0;
  for (const { blocks, hasSteps = false } of files) {
    for (const { starts, buckets } of blocks) {
      if (starts[first] === starts[end]) continue;
      const slice = space.subarray(at, at + starts[end] - starts[first]);
      buckets(starts[first], starts[end], slice);
      slices.push({ bytes: slice, hasSteps });
      at += slice.length;
    }
  }
  return slices;
}

/** Turns a few buckets at a time into sorted chunks, and reports under `stage` how many have been taken. */
export async function* assembleBuckets(
  { services: { threads }, signal, progress }: Context,
  files: readonly BucketedFile[],
  stage: string,
): AsyncGenerator<NewTrack[]> {
  const ranges = bucketRanges(files);
  let rangesDone = 0;
  for await (const tracks of mapAhead(ranges, threads.count + 1, async (range) =>
    threads.run('assembleTracks', slicesOf(files, range), 'hand-over'),
  )) {
    signal.throwIfAborted();
    yield tracks;
    progress.update(stage, ++rangesDone, ranges.length);
  }
}
