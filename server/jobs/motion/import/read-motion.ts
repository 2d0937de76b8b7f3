import type { Chunk } from '../../../core/chunk.ts';
import type { MotionOptions } from '../../../formats/motion/options.ts';
import { type StreamChunks, type StreamName, streamKey, streamOfPart } from '../../../formats/motion/stream-parts.ts';
import type { Context } from '../../context.ts';
import { assembleBuckets } from '../../import/assemble.ts';
import { type FoundFile, findFiles, type Input, readInputs } from '../../import/read-inputs.ts';
import { Spill } from '../../import/spill.ts';
import { describeMotion, type MotionReading } from './describe-motion.ts';
import { motionInputs, type ReadMotionFile } from './motion-inputs.ts';

export interface ReadMotion {
  readonly reading: MotionReading;
  /** In order of participant and source. */
  readonly streams: readonly StreamChunks[];
}

/** The parts of the files' streams, some at a time and in no order. */
export async function* assembleParts(
  context: Context,
  files: readonly ReadMotionFile[],
  stage: string,
): AsyncGenerator<StreamChunks[]> {
  for await (const parts of assembleBuckets(context, files, stage)) {
    yield parts.map(({ participant: key, chunks }) => ({ ...streamOfPart(key), chunks }));
  }
}

/** Reads files into streams as an import would, and stores nothing. It needs no database, and holds all chunks in memory. */
export async function readMotionFiles(
  context: Context,
  inputs: readonly (Input | FoundFile)[],
  options: MotionOptions,
): Promise<ReadMotion> {
  const kind = motionInputs(context, options);
  const spill = new Spill(context.services.home);
  try {
    const read = await readInputs(context, await findFiles(inputs), kind, spill);
    const streams = new Map<string, StreamName & { chunks: Chunk[] }>();
    for await (const parts of assembleParts(context, read.files, 'Sorting')) {
      for (const part of parts) {
        const stream = streams.get(streamKey(part)) ?? { ...part, chunks: [] };
        stream.chunks.push(...part.chunks);
        streams.set(streamKey(part), stream);
      }
    }
    for (const { chunks } of streams.values()) chunks.sort((a, b) => a.firstMs - b.firstMs);
    const sorted = [...streams].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, stream]) => stream);
    return { reading: describeMotion(read), streams: sorted };
  } finally {
    await spill.close();
  }
}
