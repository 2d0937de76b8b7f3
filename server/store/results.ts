/** Results are visible once their run is done. A participant has at most one visible result for each method. */
import { sql } from 'kysely';
import type { Counts } from '../core/chunk.ts';
import { copyIn, copyOut, idList } from './copy.ts';
import type { Session } from './database.ts';
import { resultTableOf } from './result-tables.ts';
import type { Run } from './runs.ts';
import type { Db } from './schema.ts';

export interface ParticipantResult {
  readonly participantId: number;
  readonly summary: Counts;
  /** What is about the whole track, if the method has any. */
  readonly data?: Uint8Array;
  /** For each chunk of the track, a table with as many rows. */
  readonly chunks: readonly { readonly chunkId: number; readonly data: Uint8Array }[];
}

export async function insertResults(session: Session, run: Run, results: readonly ParticipantResult[]): Promise<void> {
  await copyIn(
    session,
    'results',
    { run_id: 'integer', participant_id: 'integer', summary: 'jsonb', data: 'bytea' },
    results.map(({ participantId, summary, data }) => [run.id, participantId, JSON.stringify(summary), data]),
  );
  await copyIn(
    session,
    resultTableOf(run),
    { run_id: 'integer', chunk_id: 'bigint', data: 'bytea' },
    results.flatMap(({ chunks }) => chunks.map(({ chunkId, data }) => [run.id, chunkId, data])),
  );
}

/** Removes the earlier results of the participants that `run` has analysed. If that is all of them, the earlier run's
 * own table is left to be dropped. */
export async function deleteReplacedResults(db: Db, run: Run): Promise<void> {
  await sql`
    with replaced as (
      delete from results old using results new, runs r
      where new.run_id = ${run.id} and old.participant_id = new.participant_id
        and r.id = old.run_id and r.id <> ${run.id} and r.method = ${run.method}
      returning old.run_id, old.participant_id
    )
    delete from ${sql.raw(run.hasOwnTable ? 'only' : '')} result_chunks rc using replaced, chunks c
    where c.participant_id = replaced.participant_id and rc.chunk_id = c.id and rc.run_id = replaced.run_id`.execute(
    db,
  );
}

export async function deleteResults(db: Db, runId: number): Promise<void> {
  await sql`delete from only result_chunks where run_id = ${runId}`.execute(db);
  await db.deleteFrom('results').where('run_id', '=', runId).execute();
}

/** The visible `data` of a dataset's participants, or of some of them, in order of name. */
export async function* streamResultData(
  session: Session,
  { datasetId, method }: Pick<Run, 'datasetId' | 'method'>,
  participantIds?: readonly number[],
): AsyncGenerator<{ participant: string; data: Uint8Array }> {
  const query = session.db
    .selectFrom('participants as p')
    .innerJoin('results', 'results.participant_id', 'p.id')
    .innerJoin('runs as r', 'r.id', 'results.run_id')
    .select(['p.name', 'results.data'])
    .where(sql<boolean>`p.dataset_id = ${sql.lit(datasetId)} and r.method = ${sql.lit(method)} and r.status = 'done'`)
    .$if(participantIds !== undefined, (some) => some.where(sql<boolean>`p.id = any(${idList(participantIds ?? [])})`))
    .orderBy('p.name');
  for await (const rows of copyOut(session, query, 1 << 20)) {
    for (const [name, data] of rows) yield { participant: String(name), data: data as Buffer };
  }
}

/** Adds up the visible summaries of a dataset, or of some of its participants. */
export async function sumSummaries(
  db: Db,
  { datasetId, method }: Pick<Run, 'datasetId' | 'method'>,
  counts: readonly string[],
  participantIds?: readonly number[],
): Promise<Counts> {
  return db
    .selectFrom('results')
    .innerJoin('runs as r', 'r.id', 'results.run_id')
    .select(
      counts.map((name) => sql<number>`coalesce(sum((results.summary -> ${name}::text)::bigint), 0)::bigint`.as(name)),
    )
    .where('r.dataset_id', '=', datasetId)
    .where('r.method', '=', method)
    .where('r.status', '=', 'done')
    .$if(participantIds !== undefined, (query) =>
      query.where('participant_id', '=', sql<number>`any(${participantIds}::integer[])`),
    )
    .executeTakeFirstOrThrow();
}
