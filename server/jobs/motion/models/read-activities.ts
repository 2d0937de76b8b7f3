import type { Stretch } from '../../../analysis/motion/timeline.ts';
import { decodeTimeline } from '../../../formats/chunk/timeline-codec.ts';
import type { Session } from '../../../store/database.ts';
import { streamResultData } from '../../../store/results.ts';

export interface ParticipantActivities {
  readonly participant: string;
  /** In time order. Empty if none of the participant's samples could be labelled. */
  readonly stretches: readonly Stretch[];
}

/** The timelines of the last complete run of the method `activities`, in order of participant. */
export async function* readActivities(
  session: Session,
  datasetId: number,
  participantIds?: readonly number[],
): AsyncGenerator<ParticipantActivities> {
  const results = streamResultData(session, { datasetId, method: 'activities' }, participantIds);
  for await (const { participant, data } of results) yield { participant, stretches: decodeTimeline(data) };
}
