import { sql } from 'kysely';
import { UserError } from '../core/errors.ts';
import type { Page } from '../core/page.ts';
import { quoted } from '../core/wording.ts';
import type { Dataset } from './datasets.ts';
import type { Db } from './schema.ts';

/** What an import adds to one participant. */
export interface ParticipantChange {
  readonly name: string;
  readonly hasSteps: boolean;
  readonly pointsAdded: number;
  /** Of the points added. Null for motion data. */
  readonly firstMs: number | null;
  readonly lastMs: number | null;
}

export interface ParticipantSearch extends Page {
  /** A part of the id. */
  readonly search: string;
  readonly has?: 'points' | 'samples';
}

export interface ParticipantPage {
  readonly participants: {
    id: string;
    points: number;
    samples: number;
    firstMs: number | null;
    lastMs: number | null;
  }[];
  readonly total: number;
}

/** The ids of those of `names` that the dataset has. */
export async function findParticipantIds(
  db: Db,
  datasetId: number,
  names: readonly string[],
): Promise<Map<string, number>> {
  const rows = await db
    .selectFrom('participants')
    .select(['name', 'id'])
    .where('dataset_id', '=', datasetId)
    .where('name', '=', sql<string>`any(${names}::text[])`)
    .execute();
  return new Map(rows.map(({ name, id }) => [name, id]));
}

export async function getParticipantIds(db: Db, dataset: Dataset, names: readonly string[]): Promise<number[]> {
  const ids = await findParticipantIds(db, dataset.id, names);
  const unknown = names.find((name) => !ids.has(name));
  if (unknown === undefined) return [...ids.values()];
  throw new UserError('not-found', `The dataset ${quoted(dataset.name)} has no participant ${quoted(unknown)}.`);
}

/**
 * Makes or updates participants under the import lock, marks them as changed in `revision`, and gives their ids.
 * "On conflict" would use up an id for every update, and a thousand phones would exhaust them within months.
 */
export async function changeParticipants(
  db: Db,
  datasetId: number,
  revision: number,
  changes: readonly ParticipantChange[],
): Promise<Map<string, number>> {
  const all = (key: keyof ParticipantChange): unknown[] => changes.map((change) => change[key]);
  const { rows } = await sql<{ name: string; id: number }>`
    with change as (
      select * from unnest(
        ${all('name')}::text[], ${all('hasSteps')}::boolean[], ${all('pointsAdded')}::bigint[],
        ${all('firstMs')}::bigint[], ${all('lastMs')}::bigint[]
      ) as change(name, has_steps, points, first_ms, last_ms)
    ), known as (
      update participants p set
        revision = ${revision},
        has_steps = p.has_steps or change.has_steps,
        points = p.points + change.points,
        first_ms = least(p.first_ms, change.first_ms),
        last_ms = greatest(p.last_ms, change.last_ms)
      from change
      where p.id = (select id from participants where dataset_id = ${datasetId} and name = change.name)
      returning p.name, p.id
    ), made as (
      insert into participants (dataset_id, revision, name, has_steps, points, first_ms, last_ms)
      select ${datasetId}, ${revision}, * from change where name not in (select name from known)
      returning name, id
    )
    select * from known union all select * from made`.execute(db);
  return new Map(rows.map(({ name, id }) => [name, id]));
}

export function describeParticipants(
  db: Db,
  ids: readonly number[],
): Promise<{ id: number; name: string; hasSteps: boolean }[]> {
  return db
    .selectFrom('participants')
    .select(['id', 'name', 'has_steps as hasSteps'])
    .where('id', '=', sql<number>`any(${ids}::integer[])`)
    .orderBy('name')
    .execute();
}

export async function searchParticipants(
  db: Db,
  datasetId: number,
  { search, has, offset, limit }: ParticipantSearch,
): Promise<ParticipantPage> {
  const ownStreams = sql`streams where participant_id = participants.id`;
  const matching = db
    .selectFrom('participants')
    .where('dataset_id', '=', datasetId)
    .$if(has === 'points', (query) => query.where('points', '>', 0))
    .$if(has === 'samples', (query) => query.where(sql<boolean>`exists (select from ${ownStreams})`))
    .$if(search !== '', (query) =>
      query.where(sql<boolean>`strpos(lower(name collate "default"), lower(${search})) > 0`),
    );
  const participants = await db
    .selectFrom(matching.selectAll().orderBy('name').offset(offset).limit(limit).as('participants'))
    .select(['name as id', 'points', 'first_ms as firstMs', 'last_ms as lastMs'])
    .select(sql<number>`(select coalesce(sum(samples), 0)::bigint from ${ownStreams})`.as('samples'))
    .orderBy('name')
    .execute();
  const { total } = await matching.select(sql<number>`count(*)`.as('total')).executeTakeFirstOrThrow();
  return { participants, total };
}
