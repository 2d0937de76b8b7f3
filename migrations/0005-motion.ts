import { type Kysely, sql } from 'kysely';

/** Motion data. A participant may have it and no points. */
export async function up(db: Kysely<unknown>): Promise<void> {
  await sql`
    alter table participants alter first_ms drop not null, alter last_ms drop not null;

    create table streams (
      id integer generated always as identity primary key,
      participant_id integer not null references participants on delete cascade,
      sensor text not null check (sensor in ('accelerometer', 'gyroscope')),
      device_type text not null check (device_type in ('phone', 'watch')),
      device_model text collate "C" not null,
      device text collate "C" not null,
      has_gravity boolean not null,
      samples bigint not null,
      first_ms double precision not null,
      last_ms double precision not null,
      unique (participant_id, sensor, device_type, device_model, device, has_gravity)
    );

    create table stream_chunks (
      id bigint generated always as identity primary key,
      first_ms double precision not null,
      last_ms double precision not null,
      stream_id integer not null references streams on delete cascade,
      samples integer not null,
      data bytea not null
    );
    alter table stream_chunks alter data set storage external;
    create index stream_chunks_by_stream on stream_chunks (stream_id, first_ms);

    create table motion_models (
      name text collate "C" primary key,
      digest text not null,
      model text not null,
      created_at timestamptz not null default now()
    );
  `.execute(db);
}
