import { type Kysely, sql } from 'kysely';

/** Diaries, their models and their corrections. formats/chunk/diary-codec.ts describes `results.data`. */
export async function up(db: Kysely<unknown>): Promise<void> {
  await sql`
    alter table results add column data bytea;
    alter table results alter data set storage external;

    create table models (
      name text collate "C" primary key,
      digest text not null,
      model text not null,
      created_at timestamptz not null default now()
    );

    create table corrections (
      id bigint generated always as identity primary key,
      participant_id integer not null references participants on delete cascade,
      start_ms bigint not null,
      end_ms bigint not null,
      mode text not null,
      created_at timestamptz not null default now()
    );
    create index corrections_by_participant on corrections (participant_id);

    create function instant(ms double precision) returns timestamptz
    language sql stable parallel safe
    return timestamptz 'epoch' + ms::bigint / 1000 * interval '1 second' + ms::bigint % 1000 * interval '1 ms';

    create function mode_name(code double precision) returns text
    language sql immutable parallel safe
    return (array['walk', 'bike', 'bus', 'car', 'rail', 'air'])[code::integer + 1];

    create view diary_rows as
    select d.name as dataset, p.name as participant, p.id as participant_id, entry.*
    from datasets d
    join participants p on p.dataset_id = d.id
    join results on results.participant_id = p.id
    join runs r on r.id = results.run_id and r.method = 'diary' and r.status = 'done',
    unnest(
      chunk_numbers(results.data, 'stay'), chunk_numbers(results.data, 'place'), chunk_numbers(results.data, 'leg'),
      chunk_numbers(results.data, 'trip'), chunk_numbers(results.data, 'start'), chunk_numbers(results.data, 'end'),
      chunk_numbers(results.data, 'points'), chunk_numbers(results.data, 'lat'), chunk_numbers(results.data, 'lon'),
      chunk_numbers(results.data, 'to_lat'), chunk_numbers(results.data, 'to_lon'), chunk_numbers(results.data, 'mode'),
      chunk_numbers(results.data, 'confidence'), chunk_numbers(results.data, 'distance'),
      chunk_numbers(results.data, 'purpose')
    ) as entry(stay, place, leg, trip, start_ms, end_ms, points, lat, lon, to_lat, to_lon, mode, confidence, distance, purpose);

    create view modetrail.stays as
    select dataset, participant, participant || '-S' || stay as stay_id, participant || '-P' || place as place_id,
      instant(start_ms) as start_time, instant(end_ms) as end_time, (end_ms - start_ms) / 1000 as duration_s,
      lat, lon, points::bigint
    from diary_rows where stay is not null;

    create view modetrail.places as
    select dataset, participant, participant || '-P' || place as place_id,
      (array['home', 'work'])[max(purpose)::integer + 1] as purpose,
      max(lat) filter (where stay is null) as lat, max(lon) filter (where stay is null) as lon,
      count(stay) as stays, sum(end_ms - start_ms) / 1000 as duration_s
    from diary_rows where place is not null
    group by dataset, participant, place;

    create view modetrail.legs as
    select dataset, participant, participant || '-L' || leg as leg_id, participant || '-T' || trip as trip_id,
      instant(start_ms) as start_time, instant(end_ms) as end_time, (end_ms - start_ms) / 1000 as duration_s,
      distance as distance_m,
      coalesce((
        select c.mode from corrections c
        where c.participant_id = l.participant_id and (
          2 * (least(c.end_ms, l.end_ms) - greatest(c.start_ms, l.start_ms)) > l.end_ms - l.start_ms
          or (c.start_ms <= l.start_ms and l.end_ms <= c.end_ms)
        )
        order by c.id desc limit 1
      ), mode_name(mode)) as mode,
      mode_name(mode) as detected_mode, confidence,
      lat as start_lat, lon as start_lon, to_lat as end_lat, to_lon as end_lon, points::bigint
    from diary_rows l where leg is not null;

    create view modetrail.trips as
    select dataset, participant, trip_id, min(start_time) as start_time, max(end_time) as end_time,
      sum(duration_s) as duration_s, sum(distance_m) as distance_m,
      (array_agg(mode order by mode_distance_m desc, start_time))[1] as main_mode, count(*) as legs,
      sum(points)::bigint as points
    from (
      select *, sum(distance_m) over (partition by dataset, participant, trip_id, mode) as mode_distance_m
      from modetrail.legs
    ) as legs
    group by dataset, participant, trip_id;

    create or replace view modetrail.points as
    select d.name as dataset, p.name as participant, instant(point.ms) as time,
      point.lat, point.lon, point.steps, point.new_steps, point.accuracy, point.label, point.kept,
      p.name || '-S' || point.stay as stay_id, p.name || '-L' || point.leg as leg_id,
      p.name || '-T' || point.trip as trip_id, point.outlier::integer
    from datasets d
    join participants p on p.dataset_id = d.id
    join chunks c on c.participant_id = p.id and c.retired_revision is null
    left join (results join runs r on r.id = results.run_id and r.method = 'diary' and r.status = 'done')
      on results.participant_id = p.id
    left join result_chunks rc on rc.chunk_id = c.id and rc.run_id = r.id,
    unnest(
      chunk_numbers(c.data, 'time'), chunk_numbers(c.data, 'lat'), chunk_numbers(c.data, 'lon'),
      chunk_numbers(c.data, 'steps'), chunk_numbers(c.data, 'new_steps'), chunk_numbers(c.data, 'accuracy'),
      chunk_texts(c.data, 'label'), chunk_kept(c.data),
      chunk_numbers(rc.data, 'stay'), chunk_numbers(rc.data, 'leg'), chunk_numbers(rc.data, 'trip'),
      chunk_numbers(rc.data, 'outlier')
    ) as point(ms, lat, lon, steps, new_steps, accuracy, label, kept, stay, leg, trip, outlier);
  `.execute(db);
}
