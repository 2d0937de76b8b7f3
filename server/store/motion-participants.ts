import { sql } from 'kysely';
import type { Db } from './schema.ts';

export interface MotionParticipantPage {
  readonly participants: { id: string; samples: number }[];
  readonly total: number;
}

/** A page of the participants who have motion data, in order of id. */
export async function searchMotionParticipants(
  db: Db,
  datasetId: number,
  { search, after, limit }: { readonly search: string; readonly after: string; readonly limit: number },
): Promise<MotionParticipantPage> {
  const matching = db
    .selectFrom('participants as p')
    .innerJoin('streams as s', 's.participant_id', 'p.id')
    .where('dataset_id', '=', datasetId)
    .where(sql<boolean>`strpos(lower(name collate "default"), lower(${search})) > 0`);
  const participants = await matching
    .select(['name as id', sql<number>`sum(samples)::bigint`.as('samples')])
    .where('name', '>', after)
    .groupBy('name')
    .orderBy('name')
    .limit(limit)
    .execute();
  const { total } = await matching.select(sql<number>`count(distinct p.id)`.as('total')).executeTakeFirstOrThrow();
  return { participants, total };
}
