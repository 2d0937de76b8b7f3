import { chmodSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Database } from '../../server/store/database.ts';
import { query, uniqueName, withDatabaseName } from './postgres.ts';

async function startEmbedded(home: string) {
  const database = await Database.open({ home });
  // Nothing on this server outlives the tests.
  for (const setting of ['fsync', 'full_page_writes']) await query(database.url, `alter system set ${setting} = off`);
  await query(database.url, 'select pg_reload_conf()');
  return database;
}

/** Gives the tests a temporary folder and a Postgres: the one at TEST_DATABASE_URL, or else an embedded one. */
export default async function setup() {
  const folder = mkdtempSync(join(tmpdir(), 'modetrail-test-'));
  chmodSync(folder, 0o711);
  const embedded = process.env.TEST_DATABASE_URL ? undefined : await startEmbedded(join(folder, 'shared'));
  const serverUrl = embedded?.url ?? (process.env.TEST_DATABASE_URL as string);
  const template = uniqueName();
  await query(serverUrl, `create database ${template}`);
  await (await Database.open({ home: folder, url: withDatabaseName(serverUrl, template) })).close();
  process.env.MODETRAIL_BASEMAP = 'none';
  process.env.MODETRAIL_TEST_FOLDER = folder;
  process.env.MODETRAIL_TEST_SERVER = serverUrl;
  process.env.MODETRAIL_TEST_TEMPLATE = template;
  return async () => {
    await query(serverUrl, `drop database ${template} with (force)`).finally(() => embedded?.close());
    rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  };
}
