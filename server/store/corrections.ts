import { sql } from 'kysely';
import type { Correction } from '../analysis/diary/corrections.ts';
import type { Db } from './schema.ts';

export interface StoredCorrection extends Correction {
  readonly id: number;
}

/** Each participant's corrections, by name, in the order in which they were made. */
export async function readCorrections(
  db: Db,
  datasetId: number,
  participantIds?: readonly number[],
): Promise<Map<string, StoredCorrection[]>> {
  const rows = await db
    .selectFrom('corrections as c')
    .innerJoin('participants as p', 'p.id', 'c.participant_id')
    .select(['p.name', 'c.id', 'c.start_ms as startMs', 'c.end_ms as endMs', 'c.mode'])
    .where('p.dataset_id', '=', datasetId)
    .$if(participantIds !== undefined, (query) =>
      query.where('p.id', '=', sql<number>`any(${participantIds}::integer[])`),
    )
    .orderBy('c.id')
    .execute();
  const corrections = new Map<string, StoredCorrection[]>();
  for (const { name, ...correction } of rows) {
    if (!corrections.get(name)?.push(correction)) corrections.set(name, [correction]);
  }
  return corrections;
}

export async function addCorrection(
  db: Db,
  participantId: number,
  { startMs, endMs, mode }: Correction,
): Promise<void> {
  await db
    .insertInto('corrections')
    .values({ participant_id: participantId, start_ms: startMs, end_ms: endMs, mode })
    .execute();
}

export async function deleteCorrections(db: Db, ids: readonly number[]): Promise<void> {
  await db.deleteFrom('corrections').where('id', '=', sql<number>`any(${ids}::bigint[])`).execute();
}
