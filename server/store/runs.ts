import { sql } from 'kysely';
import type { Counts } from '../core/chunk.ts';
import type { Page } from '../core/page.ts';
import { LOCKS } from './locks.ts';
import type { Db, RunStatus } from './schema.ts';

export interface Run {
  readonly id: number;
  readonly datasetId: number;
  readonly method: string;
  readonly parameters: object;
  /** The revision of the dataset that it analyses, whatever is imported meanwhile. */
  readonly revision: number;
  readonly status: RunStatus;
  /** See result-tables.ts. */
  readonly hasOwnTable: boolean;
  /** Over the whole dataset, once the run is done. */
  readonly summary: Counts | null;
}

const RUN = [
  'id',
  'dataset_id as datasetId',
  'method',
  'parameters',
  'revision',
  'status',
  'has_own_table as hasOwnTable',
  'summary',
] as const;

/** Takes the right to lead a run of the dataset, if it is free. It lasts until it is given up or the connection ends. */
export async function tryLockAnalysis(db: Db, datasetId: number): Promise<boolean> {
  const query = sql<{ locked: boolean }>`select pg_try_advisory_lock(${LOCKS.analysis}, ${datasetId}) as locked`;
  return (await query.execute(db)).rows[0].locked;
}

export async function unlockAnalysis(db: Db, datasetId: number): Promise<void> {
  await sql`select pg_advisory_unlock(${LOCKS.analysis}, ${datasetId})`.execute(db);
}

export function createRun(db: Db, datasetId: number, method: string, parameters: object): Promise<Run> {
  const revision = db.selectFrom('datasets').select('revision').where('id', '=', datasetId);
  return db
    .insertInto('runs')
    .values({ dataset_id: datasetId, method, parameters: JSON.stringify(parameters), revision })
    .returning(RUN)
    .executeTakeFirstOrThrow();
}

export function findRun(db: Db, runId: number): Promise<Run | undefined> {
  return db.selectFrom('runs').select(RUN).where('id', '=', runId).executeTakeFirst();
}

export function findLastCompleteRun(db: Db, datasetId: number, method: string): Promise<Run | undefined> {
  return db
    .selectFrom('runs')
    .select(RUN)
    .where('dataset_id', '=', datasetId)
    .where('method', '=', method)
    .where('status', '=', 'done')
    .orderBy('id', 'desc')
    .limit(1)
    .executeTakeFirst();
}

export interface RunOverview extends Pick<Run, 'id' | 'method' | 'parameters' | 'status'> {
  readonly dataset: string;
  readonly startedAt: Date;
  readonly finishedAt: Date | null;
  /** While it is running. */
  readonly partitions: number;
  readonly partitionsDone: number;
  readonly error: string | null;
}

/** Runs, the newest first. One that is marked as running but has lost its leader shows as interrupted. */
export async function listRuns(db: Db, datasetId: number | undefined, page?: Page): Promise<RunOverview[]> {
  const { rows } = await sql<RunOverview>`
    select r.id, d.name as dataset, method,
      case when status = 'running' and not exists (
        select from pg_locks
        where locktype = 'advisory' and classid = ${LOCKS.analysis} and objid = d.id and granted
          and database = (select oid from pg_database where datname = current_database())
      ) then 'interrupted' else status end as status,
      started_at as "startedAt", finished_at as "finishedAt",
      count(p.number) as partitions, count(*) filter (where p.is_done) as "partitionsDone", error, parameters
    from runs r
    join datasets d on d.id = r.dataset_id
    left join partitions p on p.run_id = r.id
    where d.id = coalesce(${datasetId ?? null}, d.id)
    group by r.id, d.id
    order by r.id desc
    offset ${page?.offset ?? 0} limit ${page?.limit ?? null}`.execute(db);
  return rows;
}

export async function countRuns(db: Db, datasetId: number | undefined): Promise<number> {
  const query = sql<{ runs: number }>`
    select count(*) as runs from runs where dataset_id = coalesce(${datasetId ?? null}, dataset_id)`;
  return (await query.execute(db)).rows[0].runs;
}

export async function listRunningRunIds(db: Db, datasetId: number): Promise<number[]> {
  const rows = await db
    .selectFrom('runs')
    .select('id')
    .where('dataset_id', '=', datasetId)
    .where('status', '=', 'running')
    .execute();
  return rows.map(({ id }) => id);
}

/** Gives a running run its last status. False if it had one already. */
export async function endRun(
  db: Db,
  runId: number,
  status: Exclude<RunStatus, 'running'>,
  error: string | null = null,
): Promise<boolean> {
  const { numUpdatedRows } = await db
    .updateTable('runs')
    .set({ status, error, finished_at: sql`clock_timestamp()` })
    .where('id', '=', runId)
    .where('status', '=', 'running')
    .executeTakeFirst();
  return numUpdatedRows > 0;
}

export async function setRunSummary(db: Db, runId: number, summary: Counts): Promise<void> {
  await db
    .updateTable('runs')
    .set({ summary: JSON.stringify(summary) })
    .where('id', '=', runId)
    .execute();
}

/** Forgets the complete runs that hold no result any more, and that a later one with the same parameters has repeated. */
export async function deleteSupersededRuns(db: Db, datasetId: number): Promise<void> {
  await sql`
    delete from runs where id in (
      select id from (
        select id, parameters = lead(parameters) over (partition by method order by id) as is_repeated
        from runs where dataset_id = ${datasetId} and status = 'done'
      ) as run
      -- Unlike "exists", this is sure to use the index.
      where is_repeated and (select min(run_id) from results where run_id >= run.id) is distinct from run.id
    )`.execute(db);
}
