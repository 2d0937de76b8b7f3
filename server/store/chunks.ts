import { type Compilable, sql } from 'kysely';
import type { Chunk } from '../core/chunk.ts';
import { copyAll, copyIn, idList, integerOf } from './copy.ts';
import type { Session } from './database.ts';
import type { Db } from './schema.ts';

export interface StoredChunk extends Chunk {
  readonly id: number;
}

export interface TimeSpan {
  readonly participantId: number;
  readonly firstMs: number;
  readonly lastMs: number;
}

export async function insertChunks(
  session: Session,
  revision: number,
  tracks: readonly { readonly participantId: number; readonly chunks: readonly Chunk[] }[],
): Promise<void> {
  await copyIn(
    session,
    'chunks',
    {
      participant_id: 'integer',
      added_revision: 'integer',
      first_ms: 'bigint',
      last_ms: 'bigint',
      points: 'integer',
      data: 'bytea',
    },
    tracks.flatMap(({ participantId, chunks }) =>
      chunks.map(({ firstMs, lastMs, points, data }) => [participantId, revision, firstMs, lastMs, points, data]),
    ),
  );
}

/** Takes chunks out of their tracks. They stay stored for as long as a run's results refer to them. */
export async function retireChunks(db: Db, ids: readonly number[], revision: number): Promise<void> {
  if (ids.length === 0) return;
  await db
    .updateTable('chunks')
    .set({ retired_revision: revision })
    .where('id', '=', sql<number>`any(${ids}::bigint[])`)
    .execute();
}

/** Deletes the retired chunks that no result's run has seen. Not while a run is under way, which may yet read them. */
export async function dropUnusedChunks(db: Db, datasetId: number): Promise<void> {
  await sql`
    delete from chunks c
    where retired_revision is not null
      and (select dataset_id from participants where id = c.participant_id) = ${datasetId}
      and not exists (
        select from results
        where participant_id = c.participant_id
          and (select revision >= c.added_revision and revision < c.retired_revision from runs where id = run_id)
        offset 0
      )`.execute(db);
}

const CHUNK = ['c.participant_id', 'c.id', 'c.points', 'c.first_ms', 'c.last_ms', 'c.data'] as const;

async function chunksByParticipant(session: Session, query: Compilable): Promise<Map<number, StoredChunk[]>> {
  const tracks = new Map<number, StoredChunk[]>();
  for (const row of await copyAll(session, query)) {
    const [participantId, id, points, firstMs, lastMs] = row.slice(0, -1).map(integerOf);
    const chunk = { id, points, firstMs, lastMs, data: row.at(-1) as Buffer };
    if (!tracks.get(participantId)?.push(chunk)) tracks.set(participantId, [chunk]);
  }
  for (const chunks of tracks.values()) chunks.sort((a, b) => a.firstMs - b.firstMs);
  return tracks;
}

/** The participants' tracks as they were at a revision of their dataset. */
export function readTracks(
  session: Session,
  participantIds: readonly number[],
  revision: number,
): Promise<Map<number, StoredChunk[]>> {
  const query = session.db
    .selectFrom('chunks as c')
    .select(CHUNK)
    .where(sql<boolean>`c.participant_id = any(${idList(participantIds)})`)
    .where(sql<boolean>`int4range(c.added_revision, c.retired_revision) @> ${sql.lit(revision)}`);
  return chunksByParticipant(session, query);
}

/** The current chunks that reach into the given spans of time, and their neighbours if those have under `smallPoints`. */
export function readTrackChunksAround(
  session: Session,
  spans: readonly TimeSpan[],
  smallPoints: number,
): Promise<Map<number, StoredChunk[]>> {
  const all = (key: keyof TimeSpan): ReturnType<typeof idList> => idList(spans.map((span) => span[key]));
  const current = sql`select * from chunks where participant_id = span.id and retired_revision is null`;
  const isSmall = sql`points < ${sql.lit(smallPoints)}`;
  const query = sql`
    select ${sql.raw(CHUNK.join())}
    from unnest(${all('participantId')}, ${all('firstMs')}, ${all('lastMs')}) as span(id, first_ms, last_ms),
    lateral (
      select * from (${current} and first_ms < span.first_ms order by first_ms desc limit 1) as before
      where last_ms >= span.first_ms or ${isSmall}
      union all
      ${current} and first_ms between span.first_ms and span.last_ms
      union all
      select * from (${current} and first_ms > span.last_ms order by first_ms limit 1) as after where ${isSmall}
    ) as c`;
  return chunksByParticipant(session, { compile: () => query.compile(session.db) });
}

/** The first chunk of each of some participants, chosen so that the order of imports does not matter. */
export async function sampleFirstChunks(db: Db, datasetId: number, count: number): Promise<Buffer[]> {
  const { rows } = await sql<{ data: Buffer }>`
    select (
      select data from chunks where participant_id = p.id and retired_revision is null order by first_ms limit 1
    ) as data
    from (select id from participants where dataset_id = ${datasetId} and points > 0 order by name limit ${count}) as p`.execute(
    db,
  );
  return rows.map(({ data }) => data);
}
