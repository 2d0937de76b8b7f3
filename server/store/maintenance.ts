import { sql } from 'kysely';
import { type Db, STORE_SCHEMA } from './schema.ts';

/** Below this many changed rows, neither the space nor the planner's statistics matter. */
const MIN_CHANGED_ROWS = 20_000;
const MIN_DEAD_CHUNKS = 1000;

/**
 * Does what autovacuum would, since the embedded server seldom runs long enough for that to start. It is housekeeping:
 * if it fails, the command that asked for it has still done its work.
 */
export async function maintainTables(db: Db): Promise<void> {
  try {
    // A connection reports its counts only once a second, so the latest changes may have to wait for the next command.
    const { rows } = await sql<{ name: string; isBloated: boolean }>`
      select * from (
        select relname as name, n_mod_since_analyze > ${MIN_CHANGED_ROWS} + n_live_tup / 5 as is_stale,
          n_dead_tup > n_live_tup / 5 + case when relname like '%chunks%' then ${MIN_DEAD_CHUNKS}::integer else ${MIN_CHANGED_ROWS} end
            as "isBloated"
        from pg_stat_user_tables where schemaname = ${STORE_SCHEMA}
      ) as tables where is_stale or "isBloated"`.execute(db);
    for (const { name, isBloated } of rows) {
      await sql`${sql.raw(isBloated ? 'vacuum (analyze, skip_locked)' : 'analyze (skip_locked)')} ${sql.id(name)}`.execute(
        db,
      );
    }
  } catch {}
}
