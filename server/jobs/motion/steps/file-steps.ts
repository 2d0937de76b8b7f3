import { type Chunk, countPoints } from '../../../core/chunk.ts';
import { mapAhead } from '../../../core/concurrency.ts';
import { Dictionary } from '../../../core/table.ts';
import { HOUR_MS } from '../../../core/time-zone.ts';
import { listed, quoted } from '../../../core/wording.ts';
import type { MotionOptions } from '../../../formats/motion/options.ts';
import { periodStartMs } from '../../../formats/motion/stream-parts.ts';
import type { Stream } from '../../../store/streams.ts';
import type { Context } from '../../context.ts';
import type { FoundFile, Input } from '../../import/read-inputs.ts';
import type { MotionReading } from '../import/describe-motion.ts';
import { readMotionFiles } from '../import/read-motion.ts';
import type { Piece } from '../segments.ts';
import { type StepSummary, summariseSteps } from './step-summary.ts';
import { recordsByStream } from './stream-steps.ts';

export type FileSteps = StepSummary & MotionReading;

/** No chunk reaches over a full hour, so each hour is a piece. */
function* piecesOf(stream: Stream, chunks: readonly Chunk[]): Generator<Piece> {
  for (let start = 0, end = 0; start < chunks.length; start = end) {
    const fromMs = periodStartMs(chunks[start].firstMs);
    while (end < chunks.length && periodStartMs(chunks[end].firstMs) === fromMs) end++;
    yield { stream, fromMs, untilMs: fromMs + HOUR_MS, chunks: chunks.slice(start, end).map(({ data }) => data) };
  }
}

/** The steps in files that `importMotion` could read. It needs no database. */
export async function countFileSteps(
  context: Context,
  inputs: readonly (Input | FoundFile)[],
  options: MotionOptions,
): Promise<FileSteps> {
  const {
    services: { threads },
    signal,
    progress,
  } = context;
  const read = await readMotionFiles(context, inputs, options);
  const participants = new Dictionary();
  const streams = read.streams.map(
    ({ participant, source, chunks }, id): Stream => ({
      ...source,
      id,
      participant,
      participantId: participants.indexOf(participant),
      samples: countPoints(chunks),
      firstMs: chunks[0].firstMs,
      lastMs: chunks[chunks.length - 1].lastMs,
    }),
  );
  const names = inputs.map((input) => quoted('file' in input ? input.file.name : input.path));
  const summary = await summariseSteps(streams, listed(names), async (chosen) => {
    const pieces = chosen.flatMap((stream) => [...piecesOf(stream, read.streams[stream.id].chunks)]);
    let done = 0;
    return recordsByStream(
      chosen,
      mapAhead(pieces, threads.count + 1, (piece) => {
        signal.throwIfAborted();
        progress.update('Counting', done++, pieces.length);
        return threads.run('findPieceSteps', piece);
      }),
    );
  });
  return { ...summary, ...read.reading, notices: [...read.reading.notices, ...summary.notices] };
}
