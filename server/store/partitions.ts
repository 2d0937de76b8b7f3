import { type RawBuilder, sql } from 'kysely';
import { visibleResultOfParticipant } from './results.ts';
import type { Run } from './runs.ts';
import type { Db } from './schema.ts';

export interface PartitionProgress {
  readonly partitions: number;
  readonly partitionsDone: number;
  readonly participants: number;
  readonly points: number;
  readonly pointsDone: number;
}

/** Each participant costs about as much as this many points, for its rows in the database. */
const PARTICIPANT_OVERHEAD_POINTS = 200;

/** What a method reads: tracks, or accelerometers. A partition's `points` counts either. */
export type RunInput = 'points' | 'samples';

/** For after `from`: as `p`, the participants of a dataset who have the input, with its size as `points`. */
function participantsWith(input: RunInput, datasetId: number): RawBuilder<unknown> {
  if (input === 'points') {
    return sql`(select id, revision, points from participants where dataset_id = ${datasetId} and points > 0) as p`;
  }
  return sql`(
    select p.id, p.revision, max(samples) as points
    from participants p join streams on participant_id = p.id
    where dataset_id = ${datasetId} and sensor = 'accelerometer' group by p.id
  ) as p`;
}

export async function hasRunInput(db: Db, datasetId: number, input: RunInput): Promise<boolean> {
  return (await sql`select 1 from ${participantsWith(input, datasetId)} limit 1`.execute(db)).rows.length > 0;
}

/**
 * Splits into partitions of about `points` those participants that have the input, and no visible result from the same
 * parameters and the same data. True if that is all who have the input.
 */
export async function planPartitions(db: Db, run: Run, input: RunInput, points: number): Promise<boolean> {
  const participants = participantsWith(input, run.datasetId);
  const { rows } = await sql<{ isWhole: boolean | null }>`
    with stale as (
      select id, points, sum(points + ${PARTICIPANT_OVERHEAD_POINTS}) over (order by id) - points as points_before
      from ${participants}
      where not exists (
        select from ${visibleResultOfParticipant(run.method)} and (
          select parameters = ${JSON.stringify(run.parameters)}::jsonb and revision >= p.revision from runs where id = run_id
        ) offset 0
      )
    ), planned as (
      insert into partitions (run_id, number, participant_ids, points)
      select ${run.id}, div(points_before, ${points}), array_agg(id), sum(points) from stale group by 2
      returning participant_ids
    )
    select sum(cardinality(participant_ids)) = (select count(*) from ${participants}) as "isWhole"
    from planned`.execute(db);
  return rows[0].isWhole === true;
}

/** The participants of a partition; undefined if it is done or its run has ended. */
export async function findOpenPartition(db: Db, runId: number, number: number): Promise<number[] | undefined> {
  const partition = await db
    .selectFrom('partitions')
    .select('participant_ids')
    .where('run_id', '=', runId)
    .where('number', '=', number)
    .where('is_done', '=', false)
    .executeTakeFirst();
  return partition?.participant_ids;
}

/**
 * Marks a partition done, in the transaction that stores its results. False if another worker was first, or the run
 * has ended. The run cannot end until the transaction has, so no result arrives after its run was cleared away.
 */
export async function claimPartition(db: Db, runId: number, number: number): Promise<boolean> {
  // No need to wait for the disk: the commit that makes the run visible does, for all commits before it.
  await sql`set local synchronous_commit = off`.execute(db);
  const { numAffectedRows } = await sql`
    update partitions set is_done = true
    where run_id = (select id from runs where id = ${runId} and status = 'running' for share)
      and number = ${number} and not is_done`.execute(db);
  return numAffectedRows === 1n;
}

export function partitionProgress(db: Db, runId: number): Promise<PartitionProgress> {
  return db
    .selectFrom('partitions')
    .select([
      sql<number>`count(*)`.as('partitions'),
      sql<number>`count(*) filter (where is_done)`.as('partitionsDone'),
      sql<number>`coalesce(sum(cardinality(participant_ids)), 0)`.as('participants'),
      sql<number>`coalesce(sum(points), 0)::bigint`.as('points'),
      sql<number>`coalesce(sum(points) filter (where is_done), 0)::bigint`.as('pointsDone'),
    ])
    .where('run_id', '=', runId)
    .executeTakeFirstOrThrow();
}

export async function deletePartitions(db: Db, runId: number): Promise<void> {
  await db.deleteFrom('partitions').where('run_id', '=', runId).execute();
}
