import { type Kysely, sql } from 'kysely';

/**
 * What phones have sent. Both tables know datasets and participants by name: a message is stored before either exists,
 * and must never wait for the locks of an import. formats/live/message.ts describes `live_inbox.data`.
 */
export async function up(db: Kysely<unknown>): Promise<void> {
  await sql`
    create table live_inbox (
      id bigint generated always as identity,
      dataset text collate "C" not null,
      participant text collate "C" not null,
      data text not null,
      primary key (dataset, id)
    ) with (vacuum_truncate = false);
    alter table live_inbox alter data set storage external;

    -- Every message updates a row. With room in the page and no index on what changes, that leaves nothing to vacuum.
    create table live_senders (
      dataset text collate "C" not null,
      participant text collate "C" not null,
      protocol text not null,
      contact_ms bigint not null,
      time_ms bigint,
      lat double precision,
      lon double precision,
      accuracy_m double precision,
      primary key (dataset, participant)
    ) with (fillfactor = 40);

    create function forget_live_dataset() returns trigger language plpgsql as $$
    begin
      delete from modetrail_store.live_inbox where dataset = old.name;
      -- In the order in which a server locks them.
      perform from modetrail_store.live_senders where dataset = old.name order by participant for update;
      delete from modetrail_store.live_senders where dataset = old.name;
      return null;
    end $$;
    create trigger forget_live after delete on datasets for each row execute function forget_live_dataset();
  `.execute(db);
}
