/** Writing motion data. All of it happens under the dataset's import lock. */
import { sql } from 'kysely';
import type { Chunk } from '../core/chunk.ts';
import type { StreamSource } from '../core/motion.ts';
import type { StoredChunk } from './chunks.ts';
import { copyIn } from './copy.ts';
import type { Session } from './database.ts';
import type { Db } from './schema.ts';
import { type ChunkOutline, readChunkData } from './streams.ts';

/** A stream, and the time in which it gets new samples. */
export interface StreamSpan extends StreamSource {
  readonly participant: string;
  readonly firstMs: number;
  readonly lastMs: number;
  /** How far back a small chunk may start that the new samples are to join. */
  readonly joinFromMs: number;
}

export interface StreamChange extends StreamSource {
  readonly participantId: number;
  readonly added: readonly Chunk[];
  readonly removedIds: readonly number[];
  readonly samplesAdded: number;
}

const SOURCE = sql`sensor, device_type, device_model, device, has_gravity`;

function sourceArrays(sources: readonly StreamSource[]): ReturnType<typeof sql> {
  const all = (key: keyof StreamSource): unknown[] => sources.map((source) => source[key]);
  return sql`${all('sensor')}::text[], ${all('deviceType')}::text[], ${all('deviceModel')}::text[], ${all('device')}::text[],
    ${all('hasGravity')}::boolean[]`;
}

/** For each span, the stored chunks that reach into it, and the one before them if it has under `smallSamples`. */
export async function readChunksAround(
  session: Session,
  datasetId: number,
  spans: readonly StreamSpan[],
  smallSamples: number,
): Promise<StoredChunk[][]> {
  const all = (key: keyof StreamSpan): unknown[] => spans.map((span) => span[key]);
  const { rows } = await sql<ChunkOutline & { place: number }>`
    select place, c.id, c.stream_id as "streamId", c.samples as points, c.first_ms as "firstMs", c.last_ms as "lastMs"
    from unnest(
      ${all('participant')}::text[], ${all('firstMs')}::float8[], ${all('lastMs')}::float8[], ${all('joinFromMs')}::float8[],
      ${sourceArrays(spans)}
    ) with ordinality as span(name, first_ms, last_ms, join_from_ms, ${SOURCE}, place)
    join streams s using (${SOURCE})
    join participants p on p.id = s.participant_id and p.dataset_id = ${datasetId} and p.name = span.name,
    lateral (
      select * from stream_chunks where stream_id = s.id and first_ms between span.first_ms and span.last_ms
      union all
      select * from (
        select * from stream_chunks where stream_id = s.id and first_ms < span.first_ms order by first_ms desc limit 1
      ) as before
      where last_ms >= span.first_ms or (samples < ${smallSamples} and first_ms >= span.join_from_ms)
    ) as c
    order by place, c.first_ms`.execute(session.db);
  const data = rows.length === 0 ? [] : await readChunkData(session, rows);
  const chunks = spans.map((): StoredChunk[] => []);
  for (const [index, { place, id, points, firstMs, lastMs }] of rows.entries()) {
    chunks[place - 1].push({ id, points, firstMs, lastMs, data: data[index] });
  }
  return chunks;
}

/** Makes or updates the streams, and gives the id of each change's. Several changes may be of one stream. */
async function upsertStreams(db: Db, changes: readonly StreamChange[]): Promise<number[]> {
  const { rows } = await sql<{ id: number }>`
    with change as (
      select * from unnest(
        ${changes.map(({ participantId }) => participantId)}::integer[],
        ${changes.map(({ samplesAdded }) => samplesAdded)}::bigint[],
        ${changes.map(({ added }) => added[0].firstMs)}::float8[],
        ${changes.map(({ added }) => added[added.length - 1].lastMs)}::float8[],
        ${sourceArrays(changes)}
      ) with ordinality as change(participant_id, samples, first_ms, last_ms, ${SOURCE}, place)
    ), total as (
      select participant_id, ${SOURCE}, sum(samples) as samples, min(first_ms) as first_ms, max(last_ms) as last_ms,
        (select id from streams where (participant_id, ${SOURCE}) = (c.participant_id, c.sensor, c.device_type, c.device_model, c.device, c.has_gravity)) as id
      from change c group by participant_id, ${SOURCE}
    ), known as (
      update streams s set
        samples = s.samples + total.samples,
        first_ms = least(s.first_ms, total.first_ms),
        last_ms = greatest(s.last_ms, total.last_ms)
      from total where s.id = total.id
    ), made as (
      -- Not "on conflict", which would use up an id for every update.
      insert into streams (participant_id, ${SOURCE}, samples, first_ms, last_ms)
      select participant_id, ${SOURCE}, samples, first_ms, last_ms from total where id is null
      returning id, participant_id, ${SOURCE}
    ), stream as (
      select * from made union all select id, participant_id, ${SOURCE} from total where id is not null
    )
    select id from change join stream using (participant_id, ${SOURCE}) order by place`.execute(db);
  return rows.map(({ id }) => id);
}

/** Each change adds at least one chunk. */
export async function changeStreams(session: Session, changes: readonly StreamChange[]): Promise<void> {
  const streamIds = await upsertStreams(session.db, changes);
  const removedIds = changes.flatMap((change) => change.removedIds);
  if (removedIds.length > 0) {
    await session.db.deleteFrom('stream_chunks').where('id', '=', sql<number>`any(${removedIds}::bigint[])`).execute();
  }
  await copyIn(
    session,
    'stream_chunks',
    { stream_id: 'integer', first_ms: 'double', last_ms: 'double', samples: 'integer', data: 'bytea' },
    changes.flatMap(({ added }, index) =>
      added.map(({ firstMs, lastMs, points, data }) => [streamIds[index], firstMs, lastMs, points, data]),
    ),
  );
}
