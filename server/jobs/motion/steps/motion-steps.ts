import type { StepRecord } from '../../../analysis/motion/steps/step-record.ts';
import type { Chunk } from '../../../core/chunk.ts';
import type { Session } from '../../../store/database.ts';
import { listStepStreams } from '../../../store/step-streams.ts';
import type { Stream } from '../../../store/streams.ts';
import type { Threads } from '../../threads.ts';
import { mainStreams } from '../pieces.ts';
import { findStreamSteps } from './stream-steps.ts';

interface Track {
  readonly id: number;
  readonly hasSteps: boolean;
  readonly chunks: readonly Chunk[];
}

/**
 * Gives the tracks that have no step column the steps counted from their participants' motion, where there is any.
 * Only the rules use them. `session` must be a snapshot.
 */
export async function withMotionSteps<Given extends Track>(
  session: Session,
  threads: Threads,
  tracks: readonly Given[],
): Promise<readonly (Given & { readonly motionSteps?: StepRecord })[]> {
  const lacking = new Map(tracks.filter(({ hasSteps }) => !hasSteps).map(({ id, chunks }) => [id, chunks]));
  if (lacking.size === 0) return tracks;
  const overlapsTrack = ({ participantId, firstMs, lastMs }: Stream): boolean => {
    const chunks = lacking.get(participantId) ?? [];
    return chunks.some((chunk) => chunk.firstMs < lastMs) && chunks.some((chunk) => chunk.lastMs > firstMs);
  };
  const streams = mainStreams((await listStepStreams(session.db, [...lacking.keys()])).filter(overlapsTrack));
  const records = await findStreamSteps(session, threads, streams);
  const byParticipant = new Map(streams.map(({ participantId }, index) => [participantId, records[index]]));
  return tracks.map((track) => ({ ...track, motionSteps: byParticipant.get(track.id) }));
}
