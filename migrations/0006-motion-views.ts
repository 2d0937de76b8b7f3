import { type Kysely, sql } from 'kysely';

/** The exported tables of motion data, as views. */
export async function up(db: Kysely<unknown>): Promise<void> {
  await sql`
    create view modetrail.samples as
    select d.name as dataset, p.name as participant, sample.time_ms, sample.x, sample.y, sample.z, sample.label,
      s.sensor, s.device_type, nullif(s.device_model, '') as device_model, nullif(s.device, '') as device,
      s.has_gravity::integer as has_gravity
    from datasets d
    join participants p on p.dataset_id = d.id
    join streams s on s.participant_id = p.id
    join stream_chunks c on c.stream_id = s.id,
    unnest(
      chunk_numbers(c.data, 'time'), chunk_numbers(c.data, 'x'), chunk_numbers(c.data, 'y'),
      chunk_numbers(c.data, 'z'), chunk_texts(c.data, 'label')
    ) as sample(time_ms, x, y, z, label);

    -- A time before 2000 counts from some other moment than 1970.
    create view modetrail.activities as
    select d.name as dataset, p.name as participant, activity, confidence,
      case when start_ms >= 946684800000 then instant(floor(start_ms)) end as start_time,
      case when end_ms >= 946684800000 then instant(floor(end_ms)) end as end_time,
      floor(end_ms - start_ms + 0.5) / 1000 as duration_s, start_ms, end_ms
    from datasets d
    join participants p on p.dataset_id = d.id
    join results on results.participant_id = p.id
    join runs r on r.id = results.run_id and r.method = 'activities' and r.status = 'done',
    unnest(
      chunk_texts(results.data, 'activity'), chunk_numbers(results.data, 'confidence'),
      chunk_numbers(results.data, 'start'), chunk_numbers(results.data, 'end')
    ) as stretch(activity, confidence, start_ms, end_ms);
  `.execute(db);
}
