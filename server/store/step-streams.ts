import { sql } from 'kysely';
import type { Db } from './schema.ts';
import { listStreams, type Stream } from './streams.ts';

/** The streams of some participants of one dataset. Where they have none, as in most runs, it takes one look-up. */
export async function listStepStreams(db: Db, participantIds: readonly number[]): Promise<Stream[]> {
  const owner = await db
    .selectFrom('streams as s')
    .innerJoin('participants as p', 'p.id', 's.participant_id')
    .select('p.dataset_id as datasetId')
    .where('s.participant_id', '=', sql<number>`any(${participantIds}::integer[])`)
    .limit(1)
    .executeTakeFirst();
  return owner ? listStreams(db, owner.datasetId, participantIds) : [];
}
