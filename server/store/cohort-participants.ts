import { sql } from 'kysely';
import type { Correction } from '../analysis/diary/corrections.ts';
import type { Coverage } from '../analysis/study/cohort-totals.ts';
import type { Db } from './schema.ts';

export interface ParticipantCoverage extends Coverage {
  readonly participantId: number;
  readonly name: string;
  /** Those that the aggregates count. */
  readonly corrections: readonly Correction[];
}

const SORT_COLUMNS = {
  id: 'name',
  points: 'points',
  firstDay: 'first_day',
  lastDay: 'last_day',
  days: 'days',
  coverage: 'coverage',
  trips: 'trips',
  distanceM: 'distance_m',
} as const;

export interface CoverageChoice {
  readonly search: string;
  readonly sort: keyof typeof SORT_COLUMNS;
  readonly order: 'asc' | 'desc';
  readonly offset: number;
  readonly limit: number;
}

export async function saveCoverage(db: Db, datasetId: number, all: readonly ParticipantCoverage[]): Promise<void> {
  if (all.length === 0) return;
  const rows = all.map(({ participantId, firstDay, lastDay, distanceM, modeDistancesM, corrections, ...alike }) => ({
    ...alike,
    participant_id: participantId,
    dataset_id: datasetId,
    first_day: firstDay,
    last_day: lastDay,
    distance_m: distanceM,
    mode_distances_m: modeDistancesM,
    corrections: corrections.length > 0 ? corrections : null,
  }));
  // A row that exists is saved again only for its corrections, which change nothing but modes.
  await sql`
    insert into cohort_participants
    select * from json_populate_recordset(null::cohort_participants, ${JSON.stringify(rows)})
    on conflict (participant_id) do update
    set mode_distances_m = excluded.mode_distances_m, corrections = excluded.corrections`.execute(db);
}

/** The corrections that the aggregates count, by participant. */
export async function readCountedCorrections(db: Db, datasetId: number): Promise<Map<string, Correction[]>> {
  const rows = await db
    .selectFrom('cohort_participants')
    .select(['name', 'corrections'])
    .where('dataset_id', '=', datasetId)
    .where('corrections', 'is not', null)
    .execute();
  return new Map(rows.map(({ name, corrections }) => [name, corrections ?? []]));
}

export async function listCoverage(
  db: Db,
  datasetId: number,
  { search, sort, order, offset, limit }: CoverageChoice,
): Promise<{ participants: (Coverage & { id: string })[]; total: number }> {
  const matching = db
    .selectFrom('cohort_participants')
    .where('dataset_id', '=', datasetId)
    .$if(search !== '', (query) =>
      query.where(sql<boolean>`strpos(lower(name collate "default"), lower(${search})) > 0`),
    );
  const participants = await matching
    .select(['name as id', 'points', 'first_day as firstDay', 'last_day as lastDay', 'days', 'coverage', 'trips'])
    .select(['distance_m as distanceM', 'mode_distances_m as modeDistancesM'])
    .orderBy(SORT_COLUMNS[sort], (by) => by[order]().nullsLast())
    .orderBy('name')
    .offset(offset)
    .limit(limit)
    .execute();
  const { total } = await matching.select(sql<number>`count(*)`.as('total')).executeTakeFirstOrThrow();
  return { participants, total };
}
