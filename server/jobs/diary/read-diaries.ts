import { type Correction, corrected } from '../../analysis/diary/corrections.ts';
import type { Diary } from '../../analysis/diary/diary.ts';
import { decodeDiary } from '../../formats/chunk/diary-codec.ts';
import { readCorrections } from '../../store/corrections.ts';
import type { Session } from '../../store/database.ts';
import { streamResultData } from '../../store/results.ts';

export interface ParticipantDiary extends Diary {
  readonly participant: string;
  readonly corrections: readonly Correction[];
}

/** The diaries of the last complete run, with their corrections applied, in order of participant. */
export async function* readDiaries(
  session: Session,
  datasetId: number,
  participantIds?: readonly number[],
): AsyncGenerator<ParticipantDiary> {
  const all = await readCorrections(session.db, datasetId, participantIds);
  for await (const { participant, data } of streamResultData(session, { datasetId, method: 'diary' }, participantIds)) {
    const corrections = all.get(participant) ?? [];
    yield { participant, corrections, ...corrected(decodeDiary(data), corrections) };
  }
}
