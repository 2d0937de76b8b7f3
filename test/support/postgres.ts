/** The Postgres that the tests share. Each test gets a database of its own on it, cloned from a migrated template. */
import { randomBytes } from 'node:crypto';
import pg from 'pg';

export function uniqueName() {
  return `modetrail_test_${randomBytes(6).toString('hex')}`;
}

export function withDatabaseName(serverUrl: string, name: string) {
  return Object.assign(new URL(serverUrl), { pathname: `/${name}` }).href;
}

/** A connection with none of the program's settings, as a user's own client has. */
export async function connect(url: string) {
  const client = new pg.Client({ connectionString: url }).on('error', () => {});
  await client.connect();
  return client;
}

export async function query(url: string, text: string, values?: unknown[]) {
  const client = await connect(url);
  try {
    return (await client.query(text, values)).rows;
  } finally {
    await client.end();
  }
}
