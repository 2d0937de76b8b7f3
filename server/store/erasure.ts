/** Deletes what each table holds of a participant. test/jobs/privacy/erase.test.ts fails for a table that is left out. */
import { sql } from 'kysely';
import { quoted } from '../core/wording.ts';
import { sumSummaries } from './results.ts';
import { findLastCompleteRun, setRunSummary } from './runs.ts';
import { type Db, QUEUE_SCHEMA } from './schema.ts';

const ERASED_ERROR = 'The error named a participant who has since been erased.';

/** Tables that know a participant by name, since their rows can come before the participant does. */
type NamingTable = 'tokens' | 'live_inbox' | 'live_senders';

/** Gives the participant of each row deleted. */
export async function deleteByName(
  db: Db,
  table: NamingTable,
  dataset: string,
  names: readonly string[],
): Promise<string[]> {
  const theirs = sql`${sql.id(table)} where dataset = ${dataset} and participant = any(${names}::text[])`;
  // In the order in which arrivals lock their senders, so that the two cannot deadlock.
  await sql`select from ${theirs} order by participant for update`.execute(db);
  const { rows } = await sql<{ participant: string }>`delete from ${theirs} returning participant`.execute(db);
  return rows.map(({ participant }) => participant);
}

/** Gives how many there were. */
export async function deleteSendTokens(db: Db, dataset: string): Promise<number> {
  const { numAffectedRows } = await sql`delete from tokens where dataset = ${dataset} and role = 'send'`.execute(db);
  return Number(numAffectedRows);
}

/** With their tracks, results, corrections and motion data. Gives how much they had. */
export async function deleteParticipants(db: Db, ids: readonly number[]): Promise<{ points: number; samples: number }> {
  const chosen = sql`any(${ids}::integer[])`;
  const { rows } = await sql<{ points: number; samples: number }>`
    select (select coalesce(sum(points), 0)::bigint from participants where id = ${chosen}) as points,
      (select coalesce(sum(samples), 0)::bigint from streams where participant_id = ${chosen}) as samples`.execute(db);
  // No foreign key reaches the runs' own tables of results, `results` or `chunks`. Keys take care of the rest.
  await sql`
    delete from result_chunks where chunk_id = any(array(select id from chunks where participant_id = ${chosen}))`.execute(
    db,
  );
  await sql`delete from results where participant_id = ${chosen}`.execute(db);
  await sql`delete from chunks where participant_id = ${chosen}`.execute(db);
  await sql`delete from participants where id = ${chosen}`.execute(db);
  return rows[0];
}

/** Takes erased participants out of what a dataset's runs say of themselves. None of these may be running. */
export async function clearRunRecords(db: Db, datasetId: number, names: readonly string[]): Promise<void> {
  const { rows: methods } = await sql<{ method: string }>`
    select distinct method from runs where dataset_id = ${datasetId}`.execute(db);
  const latest = [];
  for (const { method } of methods) latest.push(await findLastCompleteRun(db, datasetId, method));
  // Only the last summary of a method is ever read. An earlier one, less the new one, would give the erased counts.
  await sql`update runs set summary = null where dataset_id = ${datasetId} and summary is not null`.execute(db);
  for (const run of latest) {
    if (run?.summary) await setRunSummary(db, run.id, await sumSummaries(db, run, Object.keys(run.summary)));
  }
  await sql`
    update runs set error = ${ERASED_ERROR}
    where dataset_id = ${datasetId}
      and exists (select from unnest(${names.map(quoted)}::text[]) as name where strpos(error, name) > 0)`.execute(db);
  // A job that a worker held when its run ended stays in the queue, with its last error.
  const queue = sql.id(QUEUE_SCHEMA);
  await sql`
    delete from ${queue}._private_jobs
    where split_part(key, '/', 1) in (select id::text from runs where dataset_id = ${datasetId})`.execute(db);
}
