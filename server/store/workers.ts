/** Tells dead workers from busy ones. Left to itself, graphile-worker keeps a dead worker's jobs for four hours. */
import { sql } from 'kysely';
import { type Db, QUEUE_SCHEMA } from './schema.ts';

export const HEARTBEAT_MS = 3000;
/** A worker that is silent for this long is taken for dead, although its connections are open. */
const SILENCE_LIMIT = '20 seconds';

export async function recordHeartbeat(db: Db, id: string, applicationName: string): Promise<void> {
  await db
    .insertInto('workers')
    .values({ id, application_name: applicationName })
    .onConflict((conflict) => conflict.column('id').doUpdateSet({ seen_at: sql`now()` }))
    .execute();
}

export async function removeWorker(db: Db, id: string): Promise<void> {
  await db.deleteFrom('workers').where('id', '=', id).execute();
}

/**
 * Gives the jobs of dead workers back to the queue. A worker is dead once it has no connection left, or has gone
 * silent; a silent one's connections are closed, since it may hang inside a transaction.
 */
export async function releaseDeadWorkers(db: Db): Promise<void> {
  await sql`
    with dead as (
      delete from workers w
      where seen_at < now() - ${SILENCE_LIMIT}::interval
        or not exists (select from pg_stat_activity a where a.application_name = w.application_name)
      returning id, application_name
    ), unknown as (
      select locked_by from ${sql.id(QUEUE_SCHEMA)}.jobs
      where locked_at < now() - ${SILENCE_LIMIT}::interval and locked_by not in (select id from workers)
    )
    select
      (
        select count(pg_terminate_backend(pid)) from pg_stat_activity join dead using (application_name)
        where usename = current_user and pid <> pg_backend_pid()
      ),
      ${sql.id(QUEUE_SCHEMA)}.force_unlock_workers(array(select id from dead union select locked_by from unknown))
  `.execute(db);
}
