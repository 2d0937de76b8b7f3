/**
 * A run of a whole dataset keeps its `result_chunks` in a child table of its own. When the next such run replaces it,
 * that table is dropped, which costs nothing and frees its space; deleting its rows would write each of its pages twice
 * more and free none. Smaller runs write to `result_chunks` itself.
 */
import { sql } from 'kysely';
import { errorCode } from '../core/errors.ts';
import type { Run } from './runs.ts';
import type { Db } from './schema.ts';

const PARENT = 'result_chunks';
const LOCK_NOT_AVAILABLE = '55P03';

export function resultTableOf({ id, hasOwnTable }: Pick<Run, 'id' | 'hasOwnTable'>): string {
  return hasOwnTable ? `${PARENT}_${id}` : PARENT;
}

export async function createResultTable(db: Db, runId: number): Promise<void> {
  await db.updateTable('runs').set({ has_own_table: true }).where('id', '=', runId).execute();
  await sql`
    create table ${sql.id(resultTableOf({ id: runId, hasOwnTable: true }))} (primary key (chunk_id))
    inherits (result_chunks) with (toast_tuple_target = 8160)`.execute(db);
}

/** Drops the tables that no result refers to. Unless it `waits`, one that is being read is left for the next time. */
export async function dropUnusedResultTables(db: Db, waits: boolean): Promise<void> {
  const { rows } = await sql<{ name: string }>`
    select relname as name
    from pg_inherits join pg_class on oid = inhrelid,
      lateral (select substring(relname from '^result_chunks_([0-9]+)$')::integer as run) as child
    where inhparent = ${PARENT}::regclass
      and (select status from runs where id = run) is distinct from 'running'
      -- Unlike "exists", this is sure to use the index.
      and (select min(run_id) from results where run_id >= run) is distinct from run`.execute(db);
  for (const { name } of rows) {
    // Two statements in one query share a transaction.
    await sql`set local lock_timeout = ${sql.lit(waits ? 0 : 100)}; drop table if exists ${sql.id(name)}`
      .execute(db)
      .catch((error) => errorCode(error) === LOCK_NOT_AVAILABLE || Promise.reject(error));
  }
}
