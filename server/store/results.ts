/** Results are visible once their run is done. A participant has at most one visible result for each method. */
import { type RawBuilder, sql } from 'kysely';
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
      delete from results
      where participant_id = any(array(select participant_id from results where run_id = ${run.id}))
        and (select method = ${run.method} and id <> ${run.id} from runs where id = run_id)
      returning run_id, participant_id
    )
    delete from ${sql.raw(run.hasOwnTable ? 'only' : '')} result_chunks
    where (chunk_id, run_id) in (
      select c.id, run_id from replaced,
        lateral (select id from chunks where participant_id = replaced.participant_id offset 0) as c
    )`.execute(db);
}

export async function deleteResults(db: Db, runId: number): Promise<void> {
  await sql`delete from only result_chunks where run_id = ${runId}`.execute(db);
  await db.deleteFrom('results').where('run_id', '=', runId).execute();
}

/** For after `from`: a dataset's participants, or some of them, as `p`. It has no parameters, so COPY can take it. */
export function chosenParticipants({
  datasetId,
  participantIds,
}: {
  readonly datasetId: number;
  readonly participantIds?: readonly number[];
}): RawBuilder<unknown> {
  const isChosen = participantIds === undefined ? sql`true` : sql`p.id = any(${idList(participantIds)})`;
  return sql`participants p where p.dataset_id = ${sql.lit(datasetId)} and ${isChosen}`;
}

/** For after `from`: the visible result of the participant `p`. With no join in it, it has one plan only. */
export function visibleResultOfParticipant(method: string): RawBuilder<unknown> {
  return sql`results where participant_id = p.id
    and (select method = ${sql.lit(method)} and status = 'done' from runs where id = run_id)`;
}

/** The visible `data` of a dataset's participants, or of some of them, in order of name. */
export async function* streamResultData(
  session: Session,
  { datasetId, method }: Pick<Run, 'datasetId' | 'method'>,
  participantIds?: readonly number[],
): AsyncGenerator<{ participant: string; data: Uint8Array }> {
  const query = sql`
    select name, data
    from (select id, name from ${chosenParticipants({ datasetId, participantIds })} order by name offset 0) as p,
      lateral (select data from ${visibleResultOfParticipant(method)} offset 0) as result
    order by name`;
  for await (const rows of copyOut(session, { compile: () => query.compile(session.db) }, 1 << 20)) {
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
