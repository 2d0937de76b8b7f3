import { type RawBuilder, sql } from 'kysely';
import { UserError } from '../core/errors.ts';
import { listed, quoted } from '../core/wording.ts';
import { LOCKS } from './locks.ts';
import type { Db } from './schema.ts';

export interface Dataset {
  readonly id: number;
  readonly name: string;
  /** Rises with every import that changes points. */
  readonly revision: number;
  readonly timeZone: string;
  readonly timeZoneIsGiven: boolean;
}

export interface DatasetColumn {
  readonly name: string;
  /** Whether every value is a number, also in a column that is stored as text. */
  readonly isNumeric: boolean;
}

export interface DatasetOverview {
  readonly name: string;
  readonly participants: number;
  readonly points: number;
  /** Of motion data. */
  readonly samples: number;
  readonly timeZone: string;
  readonly hasRules: boolean;
  readonly hasDiaries: boolean;
}

const DATASET = ['id', 'name', 'revision', 'time_zone as timeZone', 'time_zone_is_given as timeZoneIsGiven'] as const;

export async function getDataset(db: Db, name: string): Promise<Dataset> {
  const dataset = await db.selectFrom('datasets').select(DATASET).where('name', '=', name).executeTakeFirst();
  if (dataset !== undefined) return dataset;
  const others = await db.selectFrom('datasets').select('name').orderBy('name').execute();
  const hint =
    others.length === 0 ? 'Import some files first.' : `There are: ${listed(others.map((other) => other.name))}.`;
  throw new UserError('not-found', `There is no dataset ${quoted(name)}.`, hint);
}

/** Finds or makes a dataset, and keeps other imports out until the transaction ends. Undefined if one is in. */
export async function tryLockForImport(db: Db, name: string): Promise<Dataset | undefined> {
  const lock = sql<{ locked: boolean }>`select pg_try_advisory_xact_lock(${LOCKS.import}, hashtext(${name})) as locked`;
  if (!(await lock.execute(db)).rows[0].locked) return undefined;
  // The update changes nothing, but keeps the dataset from being deleted meanwhile.
  return db
    .insertInto('datasets')
    .values({ name })
    .onConflict((conflict) => conflict.column('name').doUpdateSet({ revision: sql`datasets.revision` }))
    .returning(DATASET)
    .executeTakeFirstOrThrow();
}

export async function setRevision(db: Db, datasetId: number, revision: number): Promise<void> {
  await db.updateTable('datasets').set({ revision }).where('id', '=', datasetId).execute();
}

export async function setTimeZone(db: Db, datasetId: number, timeZone: string, isGiven: boolean): Promise<void> {
  await db
    .updateTable('datasets')
    .set({ time_zone: timeZone, time_zone_is_given: isGiven })
    .where('id', '=', datasetId)
    .execute();
}

export async function addColumns(db: Db, datasetId: number, columns: readonly DatasetColumn[]): Promise<void> {
  if (columns.length === 0) return;
  await db
    .insertInto('dataset_columns')
    .values(columns.map(({ name, isNumeric }) => ({ dataset_id: datasetId, name, is_numeric: isNumeric })))
    .onConflict((conflict) =>
      conflict
        .columns(['dataset_id', 'name'])
        .doUpdateSet({ is_numeric: sql`dataset_columns.is_numeric and excluded.is_numeric` }),
    )
    .execute();
}

/** The optional and kept columns that imports have brought, in order of arrival. */
export function listColumns(db: Db, datasetId: number): Promise<DatasetColumn[]> {
  return db
    .selectFrom('dataset_columns')
    .select(['name', 'is_numeric as isNumeric'])
    .where('dataset_id', '=', datasetId)
    .orderBy('position')
    .execute();
}

export function listDatasets(db: Db): Promise<DatasetOverview[]> {
  const hasRun = (method: string): RawBuilder<boolean> =>
    sql`exists (select from runs where dataset_id = d.id and method = ${method} and status = 'done')`;
  return db
    .selectFrom('datasets as d')
    .leftJoin('participants as p', 'p.dataset_id', 'd.id')
    .select([
      'd.name',
      sql<number>`count(p.id)`.as('participants'),
      sql<number>`coalesce(sum(p.points), 0)::bigint`.as('points'),
      sql<number>`(select coalesce(sum(samples), 0)::bigint from streams join participants on participants.id = participant_id where dataset_id = d.id)`.as(
        'samples',
      ),
      'd.time_zone as timeZone',
      hasRun('rules').as('hasRules'),
      hasRun('diary').as('hasDiaries'),
    ])
    .groupBy('d.id')
    .orderBy('d.name')
    .execute();
}

export async function deleteDataset(db: Db, datasetId: number): Promise<void> {
  // One query, and so one transaction. The lock waits for an import, whose participants this must see.
  await sql`
    select from datasets where id = ${sql.lit(datasetId)} for update;
    delete from results where run_id in (select id from runs where dataset_id = ${sql.lit(datasetId)});
    delete from chunks where participant_id in (select id from participants where dataset_id = ${sql.lit(datasetId)});
    delete from tokens where dataset = (select name from datasets where id = ${sql.lit(datasetId)});
    delete from datasets where id = ${sql.lit(datasetId)}`.execute(db);
}
