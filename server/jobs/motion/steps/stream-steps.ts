import { joinRecords, type StepRecord } from '../../../analysis/motion/steps/step-record.ts';
import type { Session } from '../../../store/database.ts';
import type { Stream } from '../../../store/streams.ts';
import type { Threads } from '../../threads.ts';
import { mapPieces, type PieceOptions } from '../pieces.ts';
import type { Piece } from '../segments.ts';
import type { PieceSteps } from './piece-steps.ts';

/** A record for each of `streams`, from those of their pieces in time order. */
export async function recordsByStream(
  streams: readonly Stream[],
  pieces: AsyncIterable<PieceSteps>,
): Promise<StepRecord[]> {
  const records = new Map(streams.map(({ id }) => [id, [] as StepRecord[]]));
  for await (const { streamId, record } of pieces) records.get(streamId)?.push(record);
  return [...records.values()].map(joinRecords);
}

/** The steps of each of some stored streams. `session` must be a snapshot. */
export function findStreamSteps(
  session: Session,
  threads: Threads,
  streams: readonly Stream[],
  options?: PieceOptions,
): Promise<StepRecord[]> {
  const find = (piece: Piece): Promise<PieceSteps> => threads.run('findPieceSteps', piece, 'hand-over');
  return recordsByStream(streams, mapPieces(session, threads, streams, find, options));
}
