/** Takes streams through the threads in pieces of bounded size. */

import { mapAhead } from '../../core/concurrency.ts';
import { sumOf } from '../../core/sum.ts';
import { HOUR_MS } from '../../core/time-zone.ts';
import type { Session } from '../../store/database.ts';
import { type ChunkOutline, outlineChunks, readChunkData, type Stream } from '../../store/streams.ts';
import type { Context } from '../context.ts';
import type { Threads } from '../threads.ts';
import { GAP_MS, GAP_SEARCH_MS, hourAfter, type Piece } from './segments.ts';

export interface PlannedPiece extends Omit<Piece, 'chunks'> {
  readonly outlines: readonly ChunkOutline[];
  /** The samples of the chunks that begin in it. */
  readonly points: number;
}

export interface PieceOptions {
  readonly signal?: AbortSignal;
  readonly onProgress?: (samplesDone: number, samples: number) => void;
}

/** A piece ends with the hour in which it reaches this size. */
const PIECE_SAMPLES = 100_000;

/** `chunks` are all those of the stream, and at least one. */
export function* planPieces(stream: Stream, chunks: readonly ChunkOutline[]): Generator<PlannedPiece> {
  let fromMs = hourAfter(chunks[0].firstMs) - HOUR_MS;
  for (let first = 0, next = 0; next < chunks.length; ) {
    let points = 0;
    let untilMs = fromMs;
    while (next < chunks.length && (points < PIECE_SAMPLES || chunks[next].firstMs < untilMs)) {
      if (points < PIECE_SAMPLES) untilMs = hourAfter(chunks[next].firstMs);
      points += chunks[next++].points;
    }
    if (next === chunks.length) untilMs = hourAfter(chunks[next - 1].lastMs);
    let end = next;
    while (end < chunks.length && chunks[end].firstMs <= untilMs + GAP_SEARCH_MS + GAP_MS) end++;
    while (chunks[first].lastMs < fromMs - GAP_MS) first++;
    yield { stream, fromMs, untilMs, points, outlines: chunks.slice(first, end) };
    fromMs = untilMs;
  }
}

/**
 * Gives what `compute` makes of each piece, in the order of `streams` and then of time. A piece's bytes are its own, to
 * hand over to a thread. `session` must be a snapshot, and is busy until the last result is taken.
 */
export async function* mapPieces<Result>(
  session: Session,
  threads: Threads,
  streams: readonly Stream[],
  compute: (piece: Piece) => Promise<Result>,
  { signal, onProgress }: PieceOptions = {},
): AsyncGenerator<Result> {
  async function* plans(): AsyncGenerator<PlannedPiece> {
    for (const stream of streams) {
      const chunks = await outlineChunks(session.db, [stream.id]);
      if (chunks.length > 0) yield* planPieces(stream, chunks);
    }
  }
  const samples = sumOf(streams.map((stream) => stream.samples));
  let samplesDone = 0;
  const pieces = mapAhead(plans(), 1, async ({ outlines, points, ...piece }) => ({
    points,
    piece: { ...piece, chunks: await readChunkData(session, outlines) },
  }));
  yield* mapAhead(pieces, threads.count + 1, async ({ piece, points }) => {
    signal?.throwIfAborted();
    const result = await compute(piece);
    samplesDone += points;
    onProgress?.(samplesDone, samples);
    return result;
  });
}

/** The options that show progress as a stage of an operation, and stop with it. */
export function asStage({ signal, progress }: Context, stage: string): PieceOptions {
  return { signal, onProgress: (done: number, total: number): void => progress.update(stage, done, total) };
}

function isBetter(stream: Stream, other: Stream): boolean {
  if (stream.hasGravity !== other.hasGravity) return stream.hasGravity;
  if (stream.deviceType !== other.deviceType) return stream.deviceType === 'phone';
  return stream.samples > other.samples;
}

/** For each participant who has one, the accelerometer to go by: with gravity, then a phone's, then the longest. */
export function mainStreams(streams: readonly Stream[]): Stream[] {
  const best = new Map<number, Stream>();
  for (const stream of streams) {
    if (stream.sensor !== 'accelerometer') continue;
    const other = best.get(stream.participantId);
    if (other === undefined || isBetter(stream, other)) best.set(stream.participantId, stream);
  }
  return [...best.values()];
}
