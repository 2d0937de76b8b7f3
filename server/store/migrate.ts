import { Migrator, sql } from 'kysely';
import type pg from 'pg';
import { MIGRATIONS } from '../../migrations/index.ts';
import { UserError } from '../core/errors.ts';
import { LOCKS } from './locks.ts';
import { migrateQueue } from './queue.ts';
import { type Db, STORE_SCHEMA } from './schema.ts';

const OLDEST_POSTGRES = 15;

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
  const applied = (await sql<{ name: string }>`select name from kysely_migration`.execute(db)).rows;
  const unknown = applied.find(({ name }) => !Object.hasOwn(MIGRATIONS, name));
  if (unknown === undefined) return applied.length < Object.keys(MIGRATIONS).length;
  throw new UserError(
    'unavailable',
    `The database is newer than this modetrail (it has the migration ${unknown.name}), and was left untouched. Upgrade modetrail.`,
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
    const provider = { getMigrations: async (): Promise<typeof MIGRATIONS> => MIGRATIONS };
    const { error } = await new Migrator({ db, provider, migrationTableSchema: STORE_SCHEMA }).migrateToLatest();
    if (error !== undefined) throw error;
  } finally {
    await sql`select pg_advisory_unlock(${LOCKS.migrations}, 0)`.execute(db).catch(() => {});
  }
}
