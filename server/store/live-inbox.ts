/** The inbox holds each message from the moment it is acknowledged until it is folded into chunks. */
import { sql } from 'kysely';
import type pg from 'pg';
import type { Session } from './database.ts';
import type { Db } from './schema.ts';

export interface InboxRow {
  readonly participant: string;
  readonly data: string;
}

export interface SentPosition {
  readonly timeMs: number;
  readonly lat: number;
  readonly lon: number;
  readonly accuracyM: number | null;
}

export interface Arrival extends InboxRow {
  readonly dataset: string;
  readonly protocol: string;
  /** Its newest. */
  readonly position?: SentPosition;
}

/** Frees the connection of a database that no longer answers. */
const WRITE_TIMEOUT_MS = 15_000;

/**
 * One statement, and so one transaction. It waits for the disk even on a server that is set not to. Senders are locked
 * in the order of their key, so that two servers cannot deadlock.
 */
const INSERT_ARRIVALS = `
  with arrival as (
    select * from unnest($1::text[], $2::text[], $3::text[], $4::text[], $5::bigint[], $6::float8[], $7::float8[], $8::float8[])
      with ordinality as arrival(dataset, participant, data, protocol, time_ms, lat, lon, accuracy_m, place)
  ), stored as (
    insert into live_inbox (dataset, participant, data) select dataset, participant, data from arrival
  ), noted as (
    insert into live_senders as s (dataset, participant, protocol, contact_ms, time_ms, lat, lon, accuracy_m)
    select distinct on (dataset collate "C", participant collate "C")
      dataset, participant, protocol, $9::bigint, time_ms, lat, lon, accuracy_m
    from arrival order by dataset collate "C", participant collate "C", time_ms desc nulls last, place desc
    on conflict (dataset, participant) do update set
      protocol = excluded.protocol,
      contact_ms = greatest(s.contact_ms, excluded.contact_ms),
      time_ms = greatest(s.time_ms, excluded.time_ms),
      lat = case when excluded.time_ms >= coalesce(s.time_ms, 0) then excluded.lat else s.lat end,
      lon = case when excluded.time_ms >= coalesce(s.time_ms, 0) then excluded.lon else s.lon end,
      accuracy_m = case when excluded.time_ms >= coalesce(s.time_ms, 0) then excluded.accuracy_m else s.accuracy_m end
  )
  select set_config('synchronous_commit', 'local', true) where current_setting('synchronous_commit') = 'off'`;

/** Stores messages durably, and notes each sender's contact and newest position. */
export async function insertArrivals({ client }: Session, arrivals: readonly Arrival[], nowMs: number): Promise<void> {
  const values = [
    ...(['dataset', 'participant', 'data', 'protocol'] as const).map((key) => arrivals.map((arrival) => arrival[key])),
    ...(['timeMs', 'lat', 'lon', 'accuracyM'] as const).map((key) => arrivals.map(({ position }) => position?.[key])),
    nowMs,
  ];
  // Prepared, since it runs up to a hundred times a second.
  const query = { name: 'insert arrivals', text: INSERT_ARRIVALS, values, query_timeout: WRITE_TIMEOUT_MS };
  await client.query(query as pg.QueryConfig);
}

export interface WaitingDataset {
  readonly dataset: string;
  readonly lastId: number;
}

/** The datasets that have messages in the inbox. It hops through the index, so a backlog does not slow it. */
export async function listWaitingDatasets(db: Db): Promise<WaitingDataset[]> {
  const { rows } = await sql<WaitingDataset>`
    with recursive waiting as (
      (select dataset, id from live_inbox order by dataset desc, id desc limit 1)
      union all
      select next.* from waiting, lateral (
        select dataset, id from live_inbox where dataset < waiting.dataset order by dataset desc, id desc limit 1
      ) as next
    )
    select dataset, id as "lastId" from waiting`.execute(db);
  return rows;
}

/**
 * Removes and gives a dataset's oldest messages, in order of arrival: as many as fit the limits, and at least one. The
 * caller's transaction holds the import lock and stores them, so each is folded exactly once.
 */
export async function takeMessages(
  db: Db,
  { dataset, lastId }: WaitingDataset,
  limit: { readonly messages: number; readonly bytes: number },
): Promise<{ rows: InboxRow[]; hasMore: boolean }> {
  const { rows } = await sql<InboxRow>`
    with oldest as (
      select id, sum(bytes) over (order by id) - bytes as bytes_before
      from (
        select id, octet_length(data) as bytes from live_inbox
        where dataset = ${dataset} and id <= ${lastId} order by id limit ${limit.messages}
      ) as sized
    ), taken as (
      delete from live_inbox
      where dataset = ${dataset} and id <= (select max(id) from oldest where bytes_before < ${limit.bytes})
      returning id, participant, data
    )
    select participant, data from taken order by id`.execute(db);
  const left = db.selectFrom('live_inbox').select('id').where('dataset', '=', dataset).where('id', '<=', lastId);
  return { rows, hasMore: rows.length > 0 && (await left.orderBy('id', 'desc').limit(1).execute()).length > 0 };
}

/** Undoes all that the transaction has done so far. */
export async function undoTransaction(db: Db): Promise<void> {
  await sql`rollback and chain`.execute(db);
}
