/** Streams the chunks that an export or a map needs, in order of participant and time. */
import { type SelectQueryBuilder, sql } from 'kysely';
import { copyOut, idList, integerOf } from './copy.ts';
import type { Session } from './database.ts';
import type { Db, Schema } from './schema.ts';

export interface ChunkSelection {
  readonly datasetId: number;
  /** With a method, the chunks that its last complete run saw, each with its results. Else the current chunks. */
  readonly method?: string;
  /** The current chunks even with a method, each with its results if it has any. */
  readonly isCurrent?: boolean;
  readonly participantIds?: readonly number[];
  readonly fromMs?: number;
  /** Exclusive. */
  readonly untilMs?: number;
}

export interface SelectedChunk {
  readonly participant: string;
  readonly points: number;
  readonly data: Uint8Array;
  readonly result?: Uint8Array;
}

type ChunkQuery = SelectQueryBuilder<Schema & { p: Schema['participants']; c: Schema['chunks'] }, 'p' | 'c', object>;

const BATCH_BYTES = 1 << 19;

// COPY takes no parameters. Every literal here is a number or a method's name, never a user's text.
function selected(
  db: Db,
  { datasetId, method, isCurrent, participantIds, fromMs, untilMs }: ChunkSelection,
): ChunkQuery {
  let query: ChunkQuery = db
    .selectFrom('participants as p')
    .innerJoin('chunks as c', 'c.participant_id', 'p.id')
    .where('p.dataset_id', '=', sql.lit(datasetId));
  if (participantIds !== undefined) query = query.where(sql<boolean>`p.id = any(${idList(participantIds)})`);
  if (fromMs !== undefined) query = query.where('c.last_ms', '>=', sql.lit(fromMs));
  if (untilMs !== undefined) query = query.where('c.first_ms', '<', sql.lit(untilMs));
  if (method === undefined || isCurrent) query = query.where('c.retired_revision', 'is', null);
  if (method === undefined) return query;
  const visible = db
    .selectFrom('results')
    .innerJoin('runs as r', 'r.id', 'results.run_id')
    .select(['results.participant_id', 'results.run_id'])
    .where(sql<boolean>`r.method = ${sql.lit(method)} and r.status = 'done'`)
    .as('v');
  // The planner makes inner joins of these where a result is required.
  return query
    .leftJoin(visible, 'v.participant_id', 'p.id')
    .leftJoin('result_chunks as rc', (join) =>
      join.onRef('rc.chunk_id', '=', 'c.id').onRef('rc.run_id', '=', 'v.run_id'),
    )
    .$if(!isCurrent, (analysed) => analysed.where('rc.chunk_id', 'is not', null)) as unknown as ChunkQuery;
}

/** Near enough for progress: it counts the current chunks, whatever a run saw. */
export async function countSelectedPoints(db: Db, selection: ChunkSelection): Promise<number> {
  const query = selected(db, { ...selection, method: undefined }).select(
    sql<number>`coalesce(sum(c.points), 0)`.as('points'),
  );
  return (await query.executeTakeFirstOrThrow()).points;
}

export async function* streamSelectedChunks(
  session: Session,
  selection: ChunkSelection,
): AsyncGenerator<SelectedChunk[]> {
  const query = selected(session.db, selection)
    .select(['p.name', 'c.points', 'c.data', sql.raw(selection.method === undefined ? 'null' : 'rc.data').as('result')])
    .orderBy('p.name')
    .orderBy('c.first_ms');
  // Sorting would put all the chunks' bytes through a temporary file first; the indexes give the order as they go.
  await sql`set local enable_sort = off`.execute(session.db);
  for await (const rows of copyOut(session, query, BATCH_BYTES)) {
    yield rows.map(([name, points, data, result]) => ({
      participant: String(name),
      points: integerOf(points),
      data: data as Buffer,
      result: result ?? undefined,
    }));
  }
}
