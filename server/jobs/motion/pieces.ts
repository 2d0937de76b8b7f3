/**
 * Takes streams through the threads in pieces of bounded size. A stream is cut once an hour: at the first gap in the
 * five minutes after the full hour, or else on the hour. So cuts depend on the samples' times alone, not on how they
 * arrived or were chunked.
 */
import { mapAhead } from '../../core/concurrency.ts';
import { SAMPLE } from '../../core/motion.ts';
import { lowerBound } from '../../core/sorting.ts';
import { sumOf } from '../../core/sum.ts';
import { concatTables, numbersOf, sliceRows, type Table } from '../../core/table.ts';
import { decodeTable } from '../../formats/chunk/table-codec.ts';
import type { Session } from '../../store/database.ts';
import { type ChunkOutline, outlineChunks, readChunkData, type Stream } from '../../store/streams.ts';
import type { Context } from '../context.ts';
import type { Threads } from '../threads.ts';

/** Whole hours of one stream, with the chunks that reach into them. A thread opens it with `segmentsOf`. */
export interface Piece {
  readonly stream: Stream;
  readonly fromMs: number;
  readonly untilMs: number;
  readonly chunks: readonly Uint8Array[];
}

export interface PlannedPiece extends Omit<Piece, 'chunks'> {
  readonly outlines: readonly ChunkOutline[];
  /** The samples of the chunks that begin in it. */
  readonly points: number;
}

export interface PieceOptions {
  readonly signal?: AbortSignal;
  readonly onProgress?: (samplesDone: number, samples: number) => void;
}

const HOUR_MS = 3_600_000;
const GAP_MS = 1000;
const GAP_SEARCH_MS = 300_000;
/** A piece ends with the hour in which it reaches this size. */
const PIECE_SAMPLES = 100_000;

function hourAfter(timeMs: number): number {
  return (Math.floor(timeMs / HOUR_MS) + 1) * HOUR_MS;
}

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

/** The first row after the cut that belongs to a full hour. */
function cutAt(timeMs: Float64Array, hourMs: number): number {
  const onTheHour = lowerBound(timeMs, hourMs);
  if (onTheHour === 0) return 0;
  for (let row = onTheHour; timeMs[row - 1] < hourMs + GAP_SEARCH_MS; row++) {
    if (row === timeMs.length || timeMs[row] - timeMs[row - 1] > GAP_MS) return row;
  }
  return onTheHour;
}

/**
 * A piece's samples from each cut to the next, with all columns or those `wanted` (which must name the time). None is
 * empty, and any may have gaps. Every sample of a stream is in one segment of one piece.
 */
export function* segmentsOf({ chunks, fromMs, untilMs }: Piece, wanted?: readonly string[]): Generator<Table> {
  const table = concatTables(chunks.map((data) => decodeTable(data, wanted)));
  const timeMs = numbersOf(table, SAMPLE.time);
  const last = cutAt(timeMs, untilMs);
  for (let start = cutAt(timeMs, fromMs); start < last; ) {
    const end = cutAt(timeMs, hourAfter(timeMs[start]));
    yield sliceRows(table, start, end);
    start = end;
  }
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
