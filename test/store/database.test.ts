import { expect, onTestFinished, test } from 'vitest';
import { MIGRATIONS } from '../../migrations/index.ts';
import { Database } from '../../server/store/database.ts';
import { recordHeartbeat, releaseDeadWorkers } from '../../server/store/workers.ts';
import { temporaryHome } from '../support/cli.ts';
import { temporaryDatabase } from '../support/database.ts';
import { query } from '../support/postgres.ts';

async function open(url: string) {
  const database = await Database.open({ home: temporaryHome(), url });
  onTestFinished(() => database.close());
  return database;
}

test("commands that start together migrate an empty database once, and leave the user's tables alone", async () => {
  const url = await temporaryDatabase('');
  await query(url, 'create table datasets as select 1 as mine');
  await Promise.all([open(url), open(url), open(url)]);
  const applied = await query(url, 'select name from modetrail_store.kysely_migration order by name');
  expect(applied.map(({ name }) => name)).toEqual(Object.keys(MIGRATIONS));
  expect(await query(url, `select tablename from pg_tables where schemaname = 'public'`)).toEqual([
    { tablename: 'datasets' },
  ]);
  expect(await query(url, 'table public.datasets')).toEqual([{ mine: 1 }]);
});

test('a newer database is refused, untouched', async () => {
  const url = await temporaryDatabase();
  await query(url, `insert into modetrail_store.kysely_migration values ('9999-future', '2099-01-01')`);
  const versions = () =>
    query(url, 'select xmin::text from pg_class union all select xmin::text from modetrail_store.kysely_migration');
  const before = await versions();
  await expect(open(url)).rejects.toThrow(/newer than this modetrail.*9999-future/);
  expect(await versions()).toEqual(before);
});

test('a database that cannot hold every id is refused', async () => {
  const url = await temporaryDatabase(`template template0 encoding 'LATIN1' locale 'C' locale_provider libc`);
  await expect(open(url)).rejects.toThrow(/encoding is LATIN1/);
});

test('a failed transaction leaves nothing, and the next one works', async () => {
  const database = await open(await temporaryDatabase());
  const failing = database.transaction(async ({ db }) => {
    await db.insertInto('datasets').values({ name: 'half' }).execute();
    throw new Error('broken');
  });
  await expect(failing).rejects.toThrow('broken');
  expect(await database.transaction(({ db }) => db.selectFrom('datasets').selectAll().execute())).toEqual([]);
});

test('a live worker is told from a dead one, also where the URL names the application', async () => {
  const url = new URL(await temporaryDatabase());
  url.searchParams.set('application_name', 'mine');
  const { db, applicationName } = await open(url.href);
  await recordHeartbeat(db, 'live', applicationName);
  await recordHeartbeat(db, 'dead', 'modetrail gone');
  await releaseDeadWorkers(db);
  expect(await db.selectFrom('workers').select('id').execute()).toEqual([{ id: 'live' }]);
});
