import { type Kysely, sql } from 'kysely';

/**
 * The tables. docs/architecture.md explains revisions, and which results are visible. `chunks` and `results` have no
 * foreign keys, since checking those took longer than storing the rows; `deleteDataset` clears them itself.
 */
export async function up(db: Kysely<unknown>): Promise<void> {
  await sql`
    create table datasets (
      id integer generated always as identity primary key,
      name text collate "C" not null unique,
      revision integer not null default 0,
      time_zone text not null default 'UTC',
      time_zone_is_given boolean not null default false,
      created_at timestamptz not null default now()
    );

    create table dataset_columns (
      dataset_id integer not null references datasets on delete cascade,
      name text not null,
      position integer generated always as identity,
      is_numeric boolean not null,
      primary key (dataset_id, name)
    );

    create table participants (
      id integer generated always as identity primary key,
      dataset_id integer not null references datasets on delete cascade,
      name text collate "C" not null,
      revision integer not null,
      has_steps boolean not null,
      points bigint not null,
      first_ms bigint not null,
      last_ms bigint not null,
      unique (dataset_id, name)
    );

    create table chunks (
      id bigint generated always as identity primary key,
      first_ms bigint not null,
      last_ms bigint not null,
      participant_id integer not null,
      points integer not null,
      added_revision integer not null,
      retired_revision integer,
      data bytea not null
    ) with (toast_tuple_target = 8160);
    -- The bytes are compact already, so compressing them would only cost time, as would cutting up those that fit a page.
    alter table chunks alter data set storage external;
    create index chunks_by_participant on chunks (participant_id, first_ms);
    create index chunks_retired on chunks (participant_id) where retired_revision is not null;

    create table rejects (
      id bigint generated always as identity primary key,
      dataset_id integer not null references datasets on delete cascade,
      file_fingerprint text collate "C" not null,
      file text not null,
      line bigint not null,
      reason text not null,
      text text not null
    );
    create unique index rejects_once on rejects (dataset_id, file_fingerprint, line, md5(text));

    create table runs (
      id integer generated always as identity primary key,
      dataset_id integer not null references datasets on delete cascade,
      method text not null,
      parameters jsonb not null,
      revision integer not null,
      status text not null default 'running'
        check (status in ('running', 'done', 'failed', 'cancelled', 'interrupted')),
      has_own_table boolean not null default false,
      summary jsonb,
      error text,
      started_at timestamptz not null default now(),
      finished_at timestamptz
    );
    create index runs_by_dataset on runs (dataset_id, method);

    create table partitions (
      run_id integer not null references runs on delete cascade,
      number integer not null,
      participant_ids integer[] not null,
      points bigint not null,
      is_done boolean not null default false,
      primary key (run_id, number)
    );

    create table results (
      run_id integer not null,
      participant_id integer not null,
      summary jsonb not null,
      primary key (participant_id, run_id)
    );
    create index results_by_run on results (run_id);

    create table result_chunks (
      chunk_id bigint not null references chunks on delete cascade,
      run_id integer not null references runs on delete cascade,
      data bytea not null,
      primary key (chunk_id, run_id)
    );
    alter table result_chunks alter data set storage external;
    create index result_chunks_by_run on result_chunks (run_id);

    create unlogged table workers (
      id text primary key,
      application_name text not null,
      seen_at timestamptz not null default now()
    );
  `.execute(db);
}
