import { joinRecords, type StepRecord } from '../../../analysis/motion/steps/step-record.ts';
import type { Session } from '../../../store/database.ts';
import type { Stream } from '../../../store/streams.ts';
import type { Threads } from '../../threads.ts';
import { mapPieces, type Piece, type PieceOptions } from '../pieces.ts';

/** The steps of each of some stored streams. `session` must be a snapshot. */
export async function findStreamSteps(
  session: Session,
  threads: Threads,
  streams: readonly Stream[],
  options?: PieceOptions,
): Promise<StepRecord[]> {
  const count = async (piece: Piece): Promise<{ id: number; record: StepRecord }> => ({
    id: piece.stream.id,
    record: await threads.run('findPieceSteps', piece, 'hand-over'),
  });
  const records = new Map(streams.map(({ id }) => [id, [] as StepRecord[]]));
  for await (const { id, record } of mapPieces(session, threads, streams, count, options))
    records.get(id)?.push(record);
  return [...records.values()].map(joinRecords);
}
