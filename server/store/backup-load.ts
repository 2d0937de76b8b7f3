/** Builds a new store from a backup. Its names only select among what our own migrations make. */
import { isDeepStrictEqual } from 'node:util';
import { sql } from 'kysely';
import { causeOf, errorCode, UserError } from '../core/errors.ts';
import { listSequences, listTables, runStatements, type StoredSequence, type StoredTable } from './backup-catalog.ts';
import type { StoreSnapshot } from './backup-snapshot.ts';
import { copyTableIn } from './copy.ts';
import type { Session } from './database.ts';
import { migrateWithin } from './migrate.ts';
import { deletePartitions } from './partitions.ts';
import { createResultTable, dropUnusedResultTables } from './result-tables.ts';
import { deleteResults } from './results.ts';
import { endRun } from './runs.ts';
import { type Db, STORE_SCHEMA } from './schema.ts';

/** Postgres's codes for bad values, broken constraints, exceeded limits and malformed rows. */
const BAD_DATA = /^(22|23|54|08P01)/;

function misfit(reason: string): UserError {
  return new UserError('bad-input', `The backup does not fit its own migrations: ${reason}. Nothing was changed.`);
}

function checkSameNames(
  noun: string,
  given: readonly { readonly name: string }[],
  expected: readonly { readonly name: string }[],
): void {
  const unseen = new Set(expected.map(({ name }) => name));
  for (const { name } of given) if (!unseen.delete(name)) throw misfit(`it has an extra ${noun}, ${name}`);
  for (const name of unseen) throw misfit(`it lacks the ${noun} ${name}`);
}

async function prepareTables(db: Db, tables: readonly StoredTable[]): Promise<void> {
  for (const name of new Set(tables.map((table) => table.name))) {
    const runId = /^result_chunks_([1-9]\d*)$/.exec(name)?.[1];
    if (runId !== undefined) await createResultTable(db, Number(runId));
  }
  const made = await listTables(db, STORE_SCHEMA);
  checkSameNames('table', tables, made);
  const columnsOf = new Map(made.map(({ name, columns }) => [name, columns]));
  const other = tables.find(({ name, columns }) => !isDeepStrictEqual(columns, columnsOf.get(name)));
  if (other !== undefined) throw misfit(`the table ${other.name} has other columns`);
}

/**
 * Checking each foreign key once at the end is faster than row by row, and lets the tables come in any order. What
 * triggers did is in the backup already.
 */
async function withoutKeysAndTriggers(db: Db, load: () => Promise<void>): Promise<void> {
  const { rows } = await sql<{ statement: string; undo: string }>`
    select format('alter table %s drop constraint %I', conrelid::regclass, conname) as statement,
      format('alter table %s add constraint %I %s', conrelid::regclass, conname, pg_get_constraintdef(oid)) as undo
    from pg_constraint where connamespace = ${STORE_SCHEMA}::regnamespace and contype = 'f' and conparentid = 0
    union all
    select format('alter table %s disable trigger %I', tgrelid::regclass, tgname),
      format('alter table %s enable trigger %I', tgrelid::regclass, tgname)
    from pg_trigger join pg_class c on c.oid = tgrelid
    where relnamespace = ${STORE_SCHEMA}::regnamespace and not tgisinternal
  `.execute(db);
  await runStatements(
    db,
    rows.map(({ statement }) => statement),
  );
  await load();
  await runStatements(
    db,
    rows.map(({ undo }) => undo),
  );
}

async function setSequences(db: Db, sequences: readonly StoredSequence[]): Promise<void> {
  checkSameNames('sequence', sequences, await listSequences(db, STORE_SCHEMA));
  for (const { name, lastValue } of sequences) {
    if (lastValue !== null) await sql`select setval(quote_ident(${name})::regclass, ${lastValue}::bigint)`.execute(db);
  }
}

/** The leaders of the runs that were under way stayed behind. */
async function clearRunningRuns(db: Db): Promise<void> {
  for (const { id } of await db.selectFrom('runs').select('id').where('status', '=', 'running').execute()) {
    await endRun(db, id, 'interrupted');
    await deletePartitions(db, id);
    await deleteResults(db, id);
  }
  await dropUnusedResultTables(db, true);
}

/** `session` must be in a transaction that has no store yet. */
export async function loadStore(session: Session, backup: StoreSnapshot): Promise<void> {
  const { db } = session;
  await migrateWithin(db, backup.migrations.at(-1));
  try {
    await prepareTables(db, backup.tables);
    await setSequences(db, backup.sequences);
    await withoutKeysAndTriggers(db, async () => {
      for (const table of backup.tables) {
        // Rows that a migration has put there are in the backup as well.
        await sql`delete from only ${sql.id(table.name)}`.execute(db);
        await copyTableIn(session, table, backup.read(table));
      }
    });
  } catch (error) {
    throw BAD_DATA.test(errorCode(error) ?? '') ? misfit(causeOf(error)) : error;
  }
  await migrateWithin(db);
  await clearRunningRuns(db);
  const tables = await listTables(db, STORE_SCHEMA);
  await sql`analyze ${sql.join(tables.map(({ name }) => sql.id(name)))}`.execute(db);
}
