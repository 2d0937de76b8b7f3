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
  `.execute(db);
}
