import { collect } from '../../core/concurrency.ts';
import type { Session } from '../../store/database.ts';
import { type Dataset, getDataset } from '../../store/datasets.ts';
import { getParticipantIds } from '../../store/participants.ts';
import type { Context } from '../context.ts';
import { type ParticipantDiary, readDiaries } from '../diary/read-diaries.ts';

export interface SubjectRequest {
  readonly dataset: string;
  readonly participant: string;
}

/** The participant whom a map is about. */
export interface Subject {
  readonly dataset: Dataset;
  readonly participantId: number;
  /** Undefined if no run has made one. */
  readonly diary?: ParticipantDiary;
}

/** Looks the participant up, and lets `read` go on in the same snapshot. */
export async function readSubject<More>(
  { services }: Context,
  request: SubjectRequest,
  read: (session: Session, subject: Subject) => Promise<More>,
): Promise<Subject & More> {
  return (await services.database()).snapshot(async (session) => {
    const dataset = await getDataset(session.db, request.dataset);
    const [participantId] = await getParticipantIds(session.db, dataset, [request.participant]);
    const [diary] = await collect(readDiaries(session, dataset.id, [participantId]));
    const subject = { dataset, participantId, diary };
    return { ...subject, ...(await read(session, subject)) };
  });
}
