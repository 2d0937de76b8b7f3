/** Reading motion data. */
import { sql } from 'kysely';
import type { Chunk } from '../core/chunk.ts';
import type { StreamSource } from '../core/motion.ts';
import { copyAll, idList, integerOf } from './copy.ts';
import type { Session } from './database.ts';
import { chosenParticipants } from './results.ts';
import type { Db } from './schema.ts';

export interface Stream extends StreamSource {
  readonly id: number;
  readonly participantId: number;
  readonly participant: string;
  readonly samples: number;
  readonly firstMs: number;
  readonly lastMs: number;
}

/** A chunk without its bytes. `points` counts its samples. A stream's chunks never overlap. */
export interface ChunkOutline extends Omit<Chunk, 'data'> {
  readonly id: number;
  readonly streamId: number;
}

/** The streams of a dataset, or of some of its participants, in an order that does not depend on that of imports. */
export async function listStreams(db: Db, datasetId: number, participantIds?: readonly number[]): Promise<Stream[]> {
  const { rows } = await sql<Stream>`
    select s.id, p.id as "participantId", p.name as participant, sensor, device_type as "deviceType",
      device_model as "deviceModel", device, has_gravity as "hasGravity", samples,
      s.first_ms as "firstMs", s.last_ms as "lastMs"
    from streams s, ${chosenParticipants({ datasetId, participantIds })} and p.id = s.participant_id
    order by p.name, sensor, device_type, device_model, device, has_gravity desc`.execute(db);
  return rows;
}

/** The chunks of some streams that reach into a period, by stream and then time. */
export function outlineChunks(
  db: Db,
  streamIds: readonly number[],
  {
    fromMs = -Number.MAX_VALUE,
    untilMs = Number.MAX_VALUE,
  }: { readonly fromMs?: number; readonly untilMs?: number } = {},
): Promise<ChunkOutline[]> {
  return db
    .selectFrom('stream_chunks')
    .select(['id', 'stream_id as streamId', 'samples as points', 'first_ms as firstMs', 'last_ms as lastMs'])
    .where('stream_id', '=', sql<number>`any(${streamIds}::integer[])`)
    .where('last_ms', '>=', fromMs)
    .where('first_ms', '<', untilMs)
    .orderBy('stream_id')
    .orderBy('first_ms')
    .execute();
}

/** The encoded tables of outlined chunks, in their order. An import replaces chunks, so both reads need one snapshot. */
export async function readChunkData(session: Session, chunks: readonly ChunkOutline[]): Promise<Uint8Array[]> {
  const query = session.db
    .selectFrom('stream_chunks')
    .select(['id', 'data'])
    .where(sql<boolean>`id = any(${idList(chunks.map(({ id }) => id))})`);
  const dataById = new Map((await copyAll(session, query)).map(([id, data]) => [integerOf(id), data as Buffer]));
  return chunks.map(({ id }) => dataById.get(id) as Buffer);
}
