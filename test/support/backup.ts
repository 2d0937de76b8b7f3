import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { backUpToStream } from '../../server/jobs/backup/backup.ts';
import { type RestoreOptions, restoreFromStream } from '../../server/jobs/backup/restore.ts';
import type { Context } from '../../server/jobs/context.ts';
import { commute, SENSOR_HEADER, toCsv } from './csv.ts';
import { query } from './postgres.ts';

export const trackCsv = (participant: string) => toCsv(SENSOR_HEADER, commute(participant, 130));

export async function backUp({ context }: { context: Context }) {
  let file = Buffer.alloc(0);
  await backUpToStream(context, async (bytes) => {
    file = await buffer(bytes);
  });
  return file;
}

export function restore({ context }: { context: Context }, file: Uint8Array, options?: RestoreOptions) {
  return restoreFromStream(context, Readable.from([file]), options);
}

/** Every row, sequence, constraint, trigger and view, read in another way than a backup does. */
export async function contentsOf({ url }: { url: string }) {
  const rows = await query(
    url,
    `select tablename::text as name, query_to_xml(
        format('select t::text from only modetrail_store.%I t order by 1', tablename), true, false, '')::text as content
      from pg_tables where schemaname = 'modetrail_store' and tablename not in ('kysely_migration', 'workers')
    union all select sequencename, last_value::text from pg_sequences where schemaname = 'modetrail_store'
    union all select conrelid::regclass || '.' || conname, pg_get_constraintdef(oid) from pg_constraint
      where connamespace = 'modetrail_store'::regnamespace
    union all select tgname, tgenabled::text from pg_trigger where not tgisinternal
    union all select schemaname || '.' || viewname, replace(definition, 'modetrail.', '') from pg_views where schemaname like 'modetrail%'
    union all select nspname, '' from pg_namespace where nspname like 'modetrail%'`,
  );
  return Object.fromEntries(rows.map(({ name, content }) => [name, content]));
}
