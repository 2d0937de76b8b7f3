import { Migrator, sql } from 'kysely';
import type pg from 'pg';
import { MIGRATIONS } from '../../migrations/index.ts';
import { UserError } from '../core/errors.ts';
import { LOCKS } from './locks.ts';
import { migrateQueue } from './queue.ts';
import { type Db, STORE_SCHEMA } from './schema.ts';

const OLDEST_POSTGRES = 15;

/** The oldest first. */
export const MIGRATION_NAMES: readonly string[] = Object.keys(MIGRATIONS);

export async function listAppliedMigrations(db: Db): Promise<string[]> {
  const { rows } = await sql<{ name: string }>`select name from kysely_migration`.execute(db);
  return rows.map(({ name }) => name).sort();
}

async function applyMigrations(db: Db, isInTransaction: boolean, last?: string): Promise<void> {
  const migrator = new Migrator({
    db,
    provider: { getMigrations: async (): Promise<typeof MIGRATIONS> => MIGRATIONS },
    migrationTableSchema: STORE_SCHEMA,
    disableTransactions: isInTransaction,
  });
  const { error } = await (last === undefined ? migrator.migrateToLatest() : migrator.migrateTo(last));
  if (error !== undefined) throw error;
}

/** Applies the migrations up to `last`, or all, as a part of the transaction that `db` is in. */
export function migrateWithin(db: Db, last?: string): Promise<void> {
  return applyMigrations(db, true, last);
}

/** Whether migrations are due. Only reads, so that a database that is refused stays as it was. */
async function isBehind(db: Db): Promise<boolean> {
  const { rows } = await sql<{ version: number; encoding: string; is_set_up: boolean }>`
    select current_setting('server_version_num')::integer / 10000 as version,
      current_setting('server_encoding') as encoding,
      to_regclass(${`${STORE_SCHEMA}.kysely_migration`}) is not null as is_set_up`.execute(db);
  const [{ version, encoding, is_set_up }] = rows;
  if (version < OLDEST_POSTGRES) {
    throw new UserError(
      'unavailable',
      `The database is Postgres ${version}; modetrail needs ${OLDEST_POSTGRES} or later.`,
    );
  }
  if (encoding !== 'UTF8' && encoding !== 'SQL_ASCII') {
    throw new UserError('unavailable', `The database's encoding is ${encoding}; modetrail needs one made with UTF8.`);
  }
  if (!is_set_up) return true;
  const applied = await listAppliedMigrations(db);
  const unknown = applied.find((name) => !MIGRATION_NAMES.includes(name));
  if (unknown === undefined) return applied.length < MIGRATION_NAMES.length;
  throw new UserError(
    'unavailable',
    `The database is newer than this modetrail (it has the migration ${unknown}), and was left untouched. Upgrade modetrail.`,
  );
}

/** Brings the database up to date. `db` must be one connection, which holds the lock. */
export async function migrate(db: Db, pool: pg.Pool): Promise<void> {
  if (!(await isBehind(db))) return;
  await sql`select pg_advisory_lock(${LOCKS.migrations}, 0)`.execute(db);
  try {
    if (!(await isBehind(db))) return;
    // The queue first: once our own migrations are recorded, nobody looks again.
    await migrateQueue(pool);
    await applyMigrations(db, false);
  } finally {
    await sql`select pg_advisory_unlock(${LOCKS.migrations}, 0)`.execute(db).catch(() => {});
  }
}
