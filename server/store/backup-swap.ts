/**
 * Puts a new store in the place of the old one, within one transaction. The old one is renamed, which nobody else sees
 * before the commit, so it stays in use while the new one is loaded. The schema of views is kept and pointed at the new
 * store, since users' own views, tables and grants hang on it.
 */
import { sql } from 'kysely';
import { errorCode, UserError } from '../core/errors.ts';
import { listed } from '../core/wording.ts';
import { liftTimeLimits, listDependents, listLockable, listTablesWithRows, runStatements } from './backup-catalog.ts';
import { LOCKS } from './locks.ts';
import { type Db, QUEUE_SCHEMA, STORE_SCHEMA } from './schema.ts';

const VIEW_SCHEMA = 'modetrail';
const OLD_VIEWS = 'modetrail_old_views';
const OLD_STORE = 'modetrail_old_store';
const LOCK_NOT_AVAILABLE = '55P03';
const DEADLOCK = '40P01';

function refusal(reason: string): UserError {
  return new UserError('conflict', `${reason} Nothing was changed.`);
}

/** Does all of `work` unless it has to wait for a lock or gives false, and otherwise none of it. */
async function attempt(db: Db, waitMs: number, work: () => Promise<boolean>): Promise<boolean> {
  await sql`savepoint attempt; set local lock_timeout = ${sql.lit(waitMs)}`.execute(db);
  const isDone = await work().catch((error) =>
    [LOCK_NOT_AVAILABLE, DEADLOCK].includes(errorCode(error) ?? '') ? false : Promise.reject(error),
  );
  if (!isDone) await sql`rollback to attempt`.execute(db);
  await sql`release attempt; set local lock_timeout = 0`.execute(db);
  return isDone;
}

/** Another process would go on with what it remembers of the old store. Each keeps a connection under its own name. */
async function keepOthersOut(db: Db): Promise<void> {
  const isAlone = await attempt(db, 2000, async () => {
    // A command reads this table first, so one that starts from now on waits.
    await sql`lock table kysely_migration`.execute(db);
    const { rows } = await sql`
      select from pg_stat_activity
      where datname = current_database() and application_name ~ '^modetrail [0-9a-f]+$'
        and application_name <> current_setting('application_name')`.execute(db);
    return rows.length === 0;
  });
  if (!isAlone) {
    throw refusal(
      'The database is in use. Stop every other modetrail, such as serve, worker or backup, and try again.',
    );
  }
}

async function checkEmpty(db: Db, schema: string): Promise<void> {
  const tables = await listTablesWithRows(db, schema);
  if (tables.length === 0) return;
  throw refusal(
    `The database has data (${listed(tables)}). To lose all of it to the backup, add --replace (over HTTP, replace=true).`,
  );
}

async function checkNoDependents(db: Db, schema: string, ...alsoOurs: string[]): Promise<void> {
  const names = (await listDependents(db, schema, [schema, ...alsoOurs])).map((name) =>
    name.replaceAll(OLD_STORE, STORE_SCHEMA),
  );
  if (names.length === 0) return;
  throw refusal(`A restore rebuilds the schema ${STORE_SCHEMA}. First drop what depends on it: ${listed(names)}.`);
}

/** Makes room for a new store, or refuses. */
export async function setStoreAside(db: Db, replaces: boolean): Promise<void> {
  await liftTimeLimits(db);
  await keepOthersOut(db);
  if (!replaces) await checkEmpty(db, STORE_SCHEMA);
  await checkNoDependents(db, STORE_SCHEMA, VIEW_SCHEMA);
  await sql`
    create schema if not exists ${sql.id(VIEW_SCHEMA)};
    alter schema ${sql.id(VIEW_SCHEMA)} rename to ${sql.id(OLD_VIEWS)};
    alter schema ${sql.id(STORE_SCHEMA)} rename to ${sql.id(OLD_STORE)}`.execute(db);
}

async function isAnalysing(db: Db): Promise<boolean> {
  const { rows } = await sql`
    select from pg_locks where locktype = 'advisory' and classid = ${LOCKS.analysis}
      and database = (select oid from pg_database where datname = current_database())`.execute(db);
  return rows.length > 0;
}

async function repointViews(db: Db): Promise<void> {
  const { rows } = await sql<{ statement: string }>`
    select format('create or replace view %s as %s', oid::regclass, pg_get_viewdef(oid)) as statement
    from pg_class where relnamespace = ${VIEW_SCHEMA}::regnamespace and relkind = 'v' order by oid`.execute(db);
  await sql`
    drop schema ${sql.id(VIEW_SCHEMA)} cascade;
    alter schema ${sql.id(OLD_VIEWS)} rename to ${sql.id(VIEW_SCHEMA)}`.execute(db);
  await runStatements(
    db,
    rows.map(({ statement }) => statement),
  );
}

/** Those who read the views need the right to use the store's functions. */
async function carryOverGrants(db: Db): Promise<void> {
  const { rows } = await sql<{ statement: string }>`
    select format(
      'grant %s on schema %I to %s', privilege_type, ${STORE_SCHEMA}::text,
      case grantee when 0 then 'public' else grantee::regrole::text end
    ) as statement
    from pg_namespace, aclexplode(nspacl) where nspname = ${OLD_STORE}`.execute(db);
  await runStatements(
    db,
    rows.map(({ statement }) => statement),
  );
}

/** Its jobs name runs of the old store. */
async function emptyQueue(db: Db): Promise<void> {
  const queue = sql.id(QUEUE_SCHEMA);
  await sql`
    select ${queue}.force_unlock_workers(array(select distinct locked_by from ${queue}.jobs where locked_by is not null));
    select from ${queue}.complete_jobs(array(select id from ${queue}.jobs))`.execute(db);
}

/** Drops the old store in favour of the new. False while a query, an import or a run is still using it. */
export function tryDropOldStore(db: Db, replaces: boolean): Promise<boolean> {
  // A short wait, since whoever comes after has to queue behind it.
  return attempt(db, 200, async () => {
    if (await isAnalysing(db)) return false;
    await sql.raw(`lock table ${(await listLockable(db, OLD_STORE)).join()}`).execute(db);
    if (await isAnalysing(db)) return false;
    if (!replaces) await checkEmpty(db, OLD_STORE);
    await repointViews(db);
    await checkNoDependents(db, OLD_STORE);
    await carryOverGrants(db);
    await emptyQueue(db);
    await sql`drop schema ${sql.id(OLD_STORE)} cascade`.execute(db);
    return true;
  });
}
