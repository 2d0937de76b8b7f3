import { type Kysely, sql } from 'kysely';

/** The aggregates of the cohort page, which docs/cohort.md explains. All of them can be made again from the results. */
export async function up(db: Kysely<unknown>): Promise<void> {
  await sql`
    create table cohorts (
      dataset_id integer primary key references datasets on delete cascade,
      sources jsonb not null,
      totals jsonb not null,
      density jsonb not null,
      built_at timestamptz not null,
      build_ms integer not null
    );

    create table cohort_tiles (
      dataset_id integer not null references datasets on delete cascade,
      method text collate "C" not null,
      z integer not null,
      x integer not null,
      y integer not null,
      peak_passes real not null,
      data bytea not null,
      primary key (dataset_id, method, z, x, y)
    );
    alter table cohort_tiles alter data set storage external;

    create table cohort_flows (
      dataset_id integer not null references datasets on delete cascade,
      cell_m integer not null,
      origin text collate "C" not null,
      destination text collate "C" not null,
      origin_lat double precision not null,
      origin_lon double precision not null,
      destination_lat double precision not null,
      destination_lon double precision not null,
      participants integer not null,
      mode_trips integer[] not null,
      primary key (dataset_id, cell_m, origin, destination)
    );

    create table cohort_participants (
      participant_id integer primary key references participants on delete cascade,
      dataset_id integer not null references datasets on delete cascade,
      name text collate "C" not null,
      points bigint not null,
      first_day text collate "C",
      last_day text collate "C",
      days integer not null,
      coverage double precision not null,
      trips integer not null,
      distance_m double precision not null,
      mode_distances_m double precision[] not null,
      corrections jsonb
    );
    create index cohort_participants_by_name on cohort_participants (dataset_id, name);
    create index cohort_participants_corrected on cohort_participants (dataset_id) where corrections is not null;
  `.execute(db);
}
