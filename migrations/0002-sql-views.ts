import { type Kysely, sql } from 'kysely';

/** The schema `modetrail`: the exported tables as views, on functions that decode chunks as formats/chunk does. */
export async function up(db: Kysely<unknown>): Promise<void> {
  await sql`
    create function decode_uint32(bytes bytea, at integer) returns integer
    language sql immutable parallel safe
    return get_byte(bytes, at) | (get_byte(bytes, at + 1) << 8) | (get_byte(bytes, at + 2) << 16)
      | (get_byte(bytes, at + 3) << 24);

    -- The words, and after them the offset at which their code ends.
    create function decode_words(bytes bytea, start integer, count integer) returns bigint[]
    language plpgsql immutable strict parallel safe as $$
    declare
      words bigint[] := array_fill(0::bigint, array[count + 1]);
      at integer := start + (count + 3) / 4;
      word bigint := 0;
      control integer;
      zigzag bigint;
    begin
      for i in 0..count - 1 loop
        control := (get_byte(bytes, start + i / 4) >> (i % 4)) & 17;
        if control = 0 then
          words[i + 1] := word;
          continue;
        elsif control = 1 then
          zigzag := get_byte(bytes, at);
          at := at + 1;
        elsif control = 16 then
          zigzag := get_byte(bytes, at) | (get_byte(bytes, at + 1) << 8);
          at := at + 2;
        else
          zigzag := modetrail_store.decode_uint32(bytes, at)::bigint & 4294967295;
          at := at + 4;
        end if;
        word := (word + ((zigzag >> 1) # -(zigzag & 1))) & 4294967295;
        words[i + 1] := word;
      end loop;
      words[count + 1] := at;
      return words;
    end $$;

    create function decode_double(low bigint, high bigint) returns double precision
    language sql immutable parallel safe
    return (1 - 2 * (high >> 31)) * case (high >> 20) & 2047
      when 2047 then case when (high & 1048575) | low = 0 then 'infinity'::float8 end
      when 0 then (((high & 1048575) << 32) | low) * 2::float8 ^ -1074
      else (((high & 1048575 | 1048576) << 32) | low) * 2::float8 ^ (((high >> 20) & 2047) - 1075)
    end;

    create function decode_numbers(bytes bytea, count integer) returns double precision[]
    language plpgsql immutable strict parallel safe as $$
    declare
      decimals integer := get_byte(bytes, 0);
      multiplier double precision := case when decimals = 255 then 1000 else 1 end;
      divisor double precision := case when decimals > 9 then 1 else 10::numeric ^ decimals end;
      words bigint[] := modetrail_store.decode_words(bytes, case when decimals = 254 then 1 else 9 end, count);
      base bigint;
    begin
      if decimals = 254 then
        return array(
          select modetrail_store.decode_double(low, high)
          from unnest(words, modetrail_store.decode_words(bytes, words[count + 1]::integer, count)) as word(low, high)
          limit count
        );
      end if;
      base := (modetrail_store.decode_uint32(bytes, 5)::bigint << 32)
        | (modetrail_store.decode_uint32(bytes, 1)::bigint & 4294967295);
      return array(select (base + nullif(word, 0)) * multiplier / divisor from unnest(words[1:count]) as word);
    end $$;

    create function chunk_columns(data bytea) returns table (name text, texts jsonb, code bytea, count integer)
    language plpgsql immutable strict parallel safe rows 6 as $$
    declare
      -- A copy in memory: each look at the stored value would fetch all of it again.
      bytes bytea := data || ''::bytea;
      at integer := 4;
      parts bytea[];
    begin
      count := modetrail_store.decode_uint32(bytes, 0);
      while at < length(bytes) loop
        for part in 1..3 loop
          parts[part] := substring(bytes from at + 5 for modetrail_store.decode_uint32(bytes, at));
          at := at + 4 + length(parts[part]);
        end loop;
        name := convert_from(parts[1], 'UTF8');
        texts := nullif(convert_from(parts[2], 'UTF8'), '')::jsonb;
        code := parts[3];
        return next;
      end loop;
    end $$;

    create function chunk_numbers(data bytea, wanted text) returns double precision[]
    language sql immutable parallel safe
    return (select decode_numbers(code, count) from chunk_columns(data) where name = wanted);

    create function chunk_texts(data bytea, wanted text) returns text[]
    language sql immutable parallel safe
    return (
      select array_agg(texts ->> index::integer order by row)
      from chunk_columns(data), unnest(decode_numbers(code, count)) with ordinality as cell(index, row)
      where name = wanted
    );

    create function chunk_kept(data bytea) returns jsonb[]
    language sql immutable parallel safe
    return (
      select array_agg(kept order by row)
      from (
        select row, jsonb_object_agg(substr(name, 6), texts -> index::integer) as kept
        from chunk_columns(data), unnest(decode_numbers(code, count)) with ordinality as cell(index, row)
        where name like 'kept:%'
        group by row
      ) as rows
    );

    create schema if not exists modetrail;

    create view modetrail.points as
    select d.name as dataset, p.name as participant,
      timestamptz 'epoch' + point.ms::bigint / 1000 * interval '1 second' + point.ms::bigint % 1000 * interval '1 ms' as time,
      point.lat, point.lon, point.steps, point.new_steps, point.accuracy, point.label, point.kept
    from datasets d
    join participants p on p.dataset_id = d.id
    join chunks c on c.participant_id = p.id and c.retired_revision is null,
    unnest(
      chunk_numbers(c.data, 'time'), chunk_numbers(c.data, 'lat'), chunk_numbers(c.data, 'lon'),
      chunk_numbers(c.data, 'steps'), chunk_numbers(c.data, 'new_steps'), chunk_numbers(c.data, 'accuracy'),
      chunk_texts(c.data, 'label'), chunk_kept(c.data)
    ) as point(ms, lat, lon, steps, new_steps, accuracy, label, kept);

    create view modetrail.classified as
    select d.name as dataset, p.name as nid, trim_scale(point.ms::bigint / 1000.0) as timestamp, point.lat, point.lon,
      point.time_step::bigint as time_step,
      round(point.speed_step::numeric / 100, 2) as speed_step,
      round(point.speed_distance::numeric / 100, 2) as speed_distance,
      (verdict.bits # (verdict.bits >> 4) # (verdict.bits >> 5) # (verdict.bits >> 6)) & 1 as mode,
      verdict.bits >> 7 as "activityPoint",
      point.kept
    from datasets d
    join participants p on p.dataset_id = d.id
    join chunks c on c.participant_id = p.id
    join results on results.participant_id = p.id
    join runs r on r.id = results.run_id and r.method = 'rules' and r.status = 'done'
    join result_chunks rc on rc.chunk_id = c.id and rc.run_id = r.id,
    unnest(
      chunk_numbers(c.data, 'time'), chunk_numbers(c.data, 'lat'), chunk_numbers(c.data, 'lon'),
      chunk_numbers(rc.data, 'time_step'), chunk_numbers(rc.data, 'speed_step'),
      chunk_numbers(rc.data, 'speed_distance'), chunk_numbers(rc.data, 'verdict'), chunk_kept(c.data)
    ) as point(ms, lat, lon, time_step, speed_step, speed_distance, verdict, kept),
    lateral (select point.verdict::integer as bits) as verdict
    where verdict.bits & 8 <> 0;

    create view modetrail.cleaned as
    select * from modetrail.classified where mode = 0 or "activityPoint" = 1;

    create view modetrail.rejects as
    select d.name as dataset, r.file, r.line, r.reason, r.text
    from datasets d
    join rejects r on r.dataset_id = d.id;
  `.execute(db);
}
