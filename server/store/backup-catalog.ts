/** What the store consists of, as Postgres's catalog says, so that a backup needs no list of tables. */
import { sql } from 'kysely';
import type { Db } from './schema.ts';

export interface StoredTable {
  readonly name: string;
  /** In the order of the table. Those that are computed from others are left out. */
  readonly columns: { readonly name: string; readonly type: string }[];
  readonly storedBytes: number;
}

export interface StoredSequence {
  readonly name: string;
  readonly lastValue: string | null;
}

/** The tables that hold data, children included. An unlogged one is about running processes, and does not count. */
export async function listTables(db: Db, schema: string): Promise<StoredTable[]> {
  const { rows } = await sql<StoredTable>`
    select relname as name, coalesce(pg_table_size(c.oid), 0) as "storedBytes", (
      select json_agg(json_build_object('name', attname, 'type', format_type(atttypid, atttypmod)) order by attnum)
      from pg_attribute where attrelid = c.oid and attnum > 0 and not attisdropped and attgenerated = ''
    ) as columns
    from pg_class c
    where relnamespace = ${schema}::regnamespace and relkind = 'r' and relpersistence = 'p'
      and relname not in ('kysely_migration', 'kysely_migration_lock')
    order by relname`.execute(db);
  return rows;
}

/** The tables and views of a schema that are nobody's child, as SQL names. Locking them locks all of it. */
export async function listLockable(db: Db, schema: string): Promise<string[]> {
  const { rows } = await sql<{ name: string }>`
    select format('%I.%I', ${schema}::text, relname) as name from pg_class c
    where relnamespace = ${schema}::regnamespace and relkind in ('r', 'p', 'v')
      and not exists (select from pg_inherits where inhrelid = c.oid)
    order by relname <> 'kysely_migration', oid`.execute(db);
  return rows.map(({ name }) => name);
}

/** Sequences are outside any snapshot, so their values are at least those of the rows that it sees. */
export async function listSequences(db: Db, schema: string): Promise<StoredSequence[]> {
  const { rows } = await sql<StoredSequence>`
    select sequencename as name, last_value::text as "lastValue" from pg_sequences
    where schemaname = ${schema} order by name`.execute(db);
  return rows;
}

export async function listTablesWithRows(db: Db, schema: string): Promise<string[]> {
  const names: string[] = [];
  for (const { name } of await listTables(db, schema)) {
    const { rows } = await sql`select from only ${sql.id(schema, name)} limit 1`.execute(db);
    if (rows.length > 0) names.push(name);
  }
  return names;
}

/** Views, functions and constraints that dropping `schema` would take along, other than those in the schemas `ours`. */
export async function listDependents(db: Db, schema: string, ours: readonly string[]): Promise<string[]> {
  const { rows } = await sql<{ name: string }>`
    select distinct replace(identity, '"_RETURN" on ', '') as name
    from (
      select tableoid, oid from pg_class where relnamespace = ${schema}::regnamespace
      union all select tableoid, oid from pg_proc where pronamespace = ${schema}::regnamespace
      union all select tableoid, oid from pg_type where typnamespace = ${schema}::regnamespace
    ) as own(class, id)
    join pg_depend on refclassid = own.class and refobjid = own.id and deptype = 'n',
      pg_identify_object(classid, objid, 0)
    where identity !~ ${`(^| )(${ours.join('|')})\\.`}
    order by name`.execute(db);
  return rows.map(({ name }) => name);
}

/** Runs the statements that a query of the catalog has put together. */
export async function runStatements(db: Db, statements: readonly string[]): Promise<void> {
  for (const statement of statements) await sql.raw(statement).execute(db);
}

/** A server's limits on time are meant for queries, and would end the transaction of a large backup or restore. */
export async function liftTimeLimits(db: Db): Promise<void> {
  await sql`
    select set_config(name, '0', true) from pg_settings
    where name in ('statement_timeout', 'idle_in_transaction_session_timeout', 'transaction_timeout')`.execute(db);
}
