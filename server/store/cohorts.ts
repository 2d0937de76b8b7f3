/** A dataset's aggregates as a whole: what they were made from, and their totals. */
import { type RawBuilder, sql } from 'kysely';
import type { Totals } from '../analysis/study/cohort-totals.ts';
import { LOCKS } from './locks.ts';
import type { Db } from './schema.ts';

/** All that aggregates depend on. */
export interface CohortSources {
  /** The last complete run of each method that analysed anybody. */
  readonly diary: number | null;
  readonly rules: number | null;
  /** Changes with every correction that is made or undone. */
  readonly corrections: string;
  readonly timeZone: string;
}

export interface DensityOverview {
  /** West, south, east, north. */
  readonly bounds: [number, number, number, number];
  /** By zoom. */
  readonly peakPasses: number[];
}

export interface StoredCohort {
  readonly sources: CohortSources;
  readonly totals: Totals;
  readonly density: Readonly<Record<'diary' | 'rules', DensityOverview | null>>;
  readonly builtAt: Date;
  /** How long the last build from all tracks took. */
  readonly buildMs: number;
}

export async function readCohortSources(db: Db, datasetId: number): Promise<CohortSources> {
  const lastRun = (method: string): RawBuilder<number | null> => sql`(
    select id from (
      select id from runs where dataset_id = ${datasetId} and method = ${method} and status = 'done' order by id desc
    ) as r
    where exists (select from results where run_id = r.id offset 0) order by id desc limit 1)`;
  const { rows } = await sql<CohortSources>`
    select ${lastRun('diary')} as diary, ${lastRun('rules')} as rules,
      (select time_zone from datasets where id = ${datasetId}) as "timeZone",
      count(*) || ':' || coalesce(sum(c.id), 0) as corrections
    from corrections c where (select dataset_id from participants where id = c.participant_id) = ${datasetId}`.execute(
    db,
  );
  return rows[0];
}

/** Whether a run since `sources` has analysed every participant anew. */
export async function hasWholeRunSince(db: Db, datasetId: number, sources: CohortSources): Promise<boolean> {
  const { rows } = await sql`
    select from runs
    where dataset_id = ${datasetId} and status = 'done' and has_own_table
      and id > case method when 'diary' then ${sources.diary ?? 0}::integer else ${sources.rules ?? 0}::integer end
    limit 1`.execute(db);
  return rows.length > 0;
}

export function findCohort(db: Db, datasetId: number): Promise<StoredCohort | undefined> {
  return db
    .selectFrom('cohorts')
    .select(['sources', 'totals', 'density', 'built_at as builtAt', 'build_ms as buildMs'])
    .where('dataset_id', '=', datasetId)
    .$castTo<StoredCohort>()
    .executeTakeFirst();
}

export async function saveCohort(db: Db, datasetId: number, cohort: StoredCohort): Promise<void> {
  const row = {
    sources: JSON.stringify(cohort.sources),
    totals: JSON.stringify(cohort.totals),
    density: JSON.stringify(cohort.density),
    built_at: cohort.builtAt,
    build_ms: cohort.buildMs,
  };
  await db
    .insertInto('cohorts')
    .values({ dataset_id: datasetId, ...row })
    .onConflict((conflict) => conflict.column('dataset_id').doUpdateSet(row))
    .execute();
}

/** Takes the right to write a dataset's aggregates until the transaction ends, if it is free. */
export async function tryLockCohort(db: Db, datasetId: number): Promise<boolean> {
  const query = sql<{ locked: boolean }>`select pg_try_advisory_xact_lock(${LOCKS.cohort}, ${datasetId}) as locked`;
  return (await query.execute(db)).rows[0].locked;
}

/** Deletes what was made from one method's results. */
export async function clearAggregates(db: Db, datasetId: number, method: string): Promise<void> {
  await db.deleteFrom('cohort_tiles').where('dataset_id', '=', datasetId).where('method', '=', method).execute();
  if (method !== 'diary') return;
  await db.deleteFrom('cohort_flows').where('dataset_id', '=', datasetId).execute();
  await db.deleteFrom('cohort_participants').where('dataset_id', '=', datasetId).execute();
}

/**
 * Deletes all of a dataset's aggregates. Call it first in the transaction that erases data: it waits for a build under
 * way, and keeps the next one out until that transaction ends, so no build brings the data back.
 */
export async function dropCohort(db: Db, datasetId: number): Promise<void> {
  await sql`select pg_advisory_xact_lock(${LOCKS.cohort}, ${datasetId})`.execute(db);
  await db.deleteFrom('cohorts').where('dataset_id', '=', datasetId).execute();
  for (const method of ['diary', 'rules']) await clearAggregates(db, datasetId, method);
}
