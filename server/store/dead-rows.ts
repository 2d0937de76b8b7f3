/** What Postgres keeps of deleted rows: their bytes in its files, and samples of their values in its statistics. */
import { sql } from 'kysely';
import { errorCode } from '../core/errors.ts';
import { type Db, QUEUE_SCHEMA, STORE_SCHEMA } from './schema.ts';

const SCHEMAS = [STORE_SCHEMA, QUEUE_SCHEMA];
const UNDEFINED_TABLE = '42P01';

/** Analysing an empty table leaves its old samples in place. Only from version 18 on can Postgres clear them. */
async function clearSamplesOfEmptyTables(db: Db): Promise<void> {
  if ((await sql`select from pg_proc where proname = 'pg_clear_attribute_stats'`.execute(db)).rows.length === 0) return;
  await sql`
    select pg_clear_attribute_stats(schemaname, tablename, attname, inherited) from pg_stats
    where schemaname = any(${SCHEMAS}::text[])
      and (select reltuples = 0 from pg_class where oid = to_regclass(format('%I.%I', schemaname, tablename)))
      and not inherited`.execute(db);
}

/**
 * Frees the space of deleted rows, and samples the tables anew. Their bytes stay in the files until that space is used
 * again, unless it `rewrites`: then each table is copied to a new file, and cannot be used meanwhile.
 */
export async function removeDeadRows(
  db: Db,
  rewrites: boolean,
  onTable: (done: number, total: number) => void,
): Promise<void> {
  const { rows: tables } = await sql<{ name: string }>`
    select format('%I.%I', schemaname, tablename) as name from pg_tables where schemaname = any(${SCHEMAS}::text[])`.execute(
    db,
  );
  for (const [done, { name }] of tables.entries()) {
    onTable(done, tables.length);
    // A run of another dataset may have dropped its table since.
    await sql`vacuum (analyze, full ${sql.lit(rewrites)}) ${sql.raw(name)}`
      .execute(db)
      .catch((error) => errorCode(error) === UNDEFINED_TABLE || Promise.reject(error));
  }
  await clearSamplesOfEmptyTables(db);
  if (!rewrites) return;
  // Postgres skips this, with a warning, for a user who does not own the database.
  await sql`vacuum full pg_catalog.pg_statistic`.execute(db);
}
