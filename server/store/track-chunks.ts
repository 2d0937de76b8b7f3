/** Reads parts of one participant's present track. */
import { type RawBuilder, sql } from 'kysely';
import { copyAll, idList } from './copy.ts';
import type { Session } from './database.ts';
import { visibleResultOfParticipant } from './results.ts';
import type { Db } from './schema.ts';

export interface ChunkSpan {
  readonly id: number;
  readonly firstMs: number;
  readonly lastMs: number;
}

/** A chunk with the results of each method whose last complete run saw it. */
export interface AnalysedChunk {
  readonly data: Uint8Array;
  readonly rules?: Uint8Array;
  readonly diary?: Uint8Array;
}

/** In time order, without reading any points. */
export function listChunkSpans(db: Db, participantId: number): Promise<ChunkSpan[]> {
  return db
    .selectFrom('chunks')
    .select(['id', 'first_ms as firstMs', 'last_ms as lastMs'])
    .where('participant_id', '=', participantId)
    .where('retired_revision', 'is', null)
    .orderBy('first_ms')
    .execute();
}

export async function readChunkData(session: Session, ids: readonly number[]): Promise<Uint8Array[]> {
  if (ids.length === 0) return [];
  const query = session.db
    .selectFrom('chunks')
    .select('data')
    .where(sql<boolean>`id = any(${idList(ids)})`);
  return (await copyAll(session, query)).map(([data]) => data as Buffer);
}

function resultOfChunk(method: string): RawBuilder<unknown> {
  return sql`(
    select data from result_chunks
    where chunk_id = c.id and run_id = (select run_id from ${visibleResultOfParticipant(method)})
  )`;
}

/** The chunks that reach into a period, in time order. `untilMs` is exclusive. */
export async function readAnalysedChunks(
  session: Session,
  participantId: number,
  { fromMs = 0, untilMs = Number.MAX_SAFE_INTEGER }: { readonly fromMs?: number; readonly untilMs?: number },
): Promise<AnalysedChunk[]> {
  const query = sql`
    select c.data, ${resultOfChunk('rules')}, ${resultOfChunk('diary')}
    from (select ${sql.lit(participantId)} as id) as p, chunks c
    where c.participant_id = p.id and c.retired_revision is null
      and c.last_ms >= ${sql.lit(fromMs)} and c.first_ms < ${sql.lit(untilMs)}
    order by c.first_ms`;
  const rows = await copyAll(session, { compile: () => query.compile(session.db) });
  return rows.map(([data, rules, diary]) => ({
    data: data as Buffer,
    rules: rules ?? undefined,
    diary: diary ?? undefined,
  }));
}
