/** Streams the chunks that an export or a map needs, in order of participant and time. */
import { type RawBuilder, sql } from 'kysely';
import { copyOut, integerOf } from './copy.ts';
import type { Session } from './database.ts';
import { chosenParticipants, visibleResultOfParticipant } from './results.ts';
import type { Db } from './schema.ts';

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

const BATCH_BYTES = 1 << 19;

// COPY takes no parameters. Every literal here is a number or a method's name, never a user's text.
function chunksOfParticipant({ fromMs, untilMs }: ChunkSelection): RawBuilder<unknown> {
  return sql`chunks c where c.participant_id = p.id
    and c.last_ms >= ${sql.lit(fromMs ?? 0)} and c.first_ms < ${sql.lit(untilMs ?? Number.MAX_SAFE_INTEGER)}`;
}

/** Near enough for progress: it counts the current chunks, whatever a run saw. */
export async function countSelectedPoints(db: Db, selection: ChunkSelection): Promise<number> {
  const isWhole = selection.fromMs === undefined && selection.untilMs === undefined;
  const points = isWhole
    ? sql`points`
    : sql`(select sum(c.points) from ${chunksOfParticipant(selection)} and retired_revision is null)`;
  const query = sql<{
    points: number;
  }>`select coalesce(sum(${points}), 0)::bigint as points from ${chosenParticipants(selection)}`;
  return (await query.execute(db)).rows[0].points;
}

/**
 * It looks up one participant after the other, which `offset 0` keeps the planner from changing. Joins would either
 * sort all the chunks' bytes or, misled by statistics from before the last import, take quadratic time.
 */
export async function* streamSelectedChunks(
  session: Session,
  selection: ChunkSelection,
): AsyncGenerator<SelectedChunk[]> {
  const { method, isCurrent = method === undefined } = selection;
  const runId =
    method === undefined ? sql`null::integer` : sql`(select run_id from ${visibleResultOfParticipant(method)})`;
  const query = sql`
    select p.name, c.points, c.data, rc.data
    from (select id, name, ${runId} as run_id from ${chosenParticipants(selection)} order by name offset 0) as p
    cross join lateral (
      select * from ${chunksOfParticipant(selection)} and (retired_revision is null or ${sql.lit(!isCurrent)}) offset 0
    ) as c
    ${sql.raw(isCurrent ? 'left' : '')} join lateral (
      select data from result_chunks where chunk_id = c.id and run_id = p.run_id offset 0
    ) as rc on true
    order by p.name, c.first_ms`;
  // Leaves the planner only the incremental sort, of one participant's chunks at a time.
  await sql`set local enable_sort = off`.execute(session.db);
  for await (const rows of copyOut(session, { compile: () => query.compile(session.db) }, BATCH_BYTES)) {
    yield rows.map(([name, points, data, result]) => ({
      participant: String(name),
      points: integerOf(points),
      data: data as Buffer,
      result: result ?? undefined,
    }));
  }
}
