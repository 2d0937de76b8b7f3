import { onTestFinished, vi } from 'vitest';
import { connect, query, uniqueName, withDatabaseName } from './postgres.ts';

/** The URL of a database that lasts as long as the test: a migrated one, unless `options` say how to make it. */
export async function temporaryDatabase(options = `template ${process.env.MODETRAIL_TEST_TEMPLATE}`) {
  const serverUrl = process.env.MODETRAIL_TEST_SERVER as string;
  const name = uniqueName();
  await query(serverUrl, `create database ${name} ${options}`);
  onTestFinished(async () => void (await query(serverUrl, `drop database ${name} with (force)`)));
  return withDatabaseName(serverUrl, name);
}

/** Tries `check` until it no longer throws. */
export function eventually<T>(check: () => T | Promise<T>) {
  return vi.waitFor(check, { timeout: 60_000, interval: 20 });
}

/** Holds up whatever writes to a table of the store, or also reads it, so that a test can act at that very moment. */
export async function holdUp(
  url: string,
  table: string,
  what: 'writers' | 'everyone' | 'changes to its rows' = 'writers',
) {
  const client = await connect(url);
  const mode = what === 'writers' ? 'share' : 'access exclusive';
  const name = `modetrail_store.${table}`;
  await client.query(
    what === 'changes to its rows'
      ? `begin; select from ${name} for update`
      : `begin; lock table ${name} in ${mode} mode`,
  );
  return {
    /** Waits until someone is held up, and gives the id of their server process. */
    reached: () =>
      eventually(async () => {
        const { rows } = await client.query(
          'select pid from pg_locks where not granted and pg_backend_pid() = any(pg_blocking_pids(pid))',
        );
        if (rows.length === 0) throw new Error(`Nothing has reached ${table}.`);
        return rows[0].pid as number;
      }),
    release: () => client.end(),
  };
}
