import { type RawBuilder, sql } from 'kysely';
import { LEG_MODES, type LegMode } from '../analysis/diary/diary.ts';
import type { Zone } from '../analysis/study/flows.ts';
import type { Db } from './schema.ts';

export interface CellFlow {
  readonly cellM: number;
  readonly origin: Zone;
  readonly destination: Zone;
  readonly participants: number;
  /** In the order of `LEG_MODES`. */
  readonly modeTrips: readonly number[];
}

export interface FlowChoice {
  readonly cellM: number;
  readonly modes: readonly LegMode[];
  /** An end of the flow lies within these. `east` is below `west` across the antimeridian. */
  readonly west: number;
  readonly south: number;
  readonly east: number;
  readonly north: number;
  readonly limit: number;
}

/** Adds to the stored flows, or with a `sign` of -1 takes away from them. */
export async function addFlows(db: Db, datasetId: number, flows: readonly CellFlow[], sign: number): Promise<void> {
  if (flows.length === 0) return;
  const rows = flows.map(({ cellM, origin, destination, participants, modeTrips }) => ({
    dataset_id: datasetId,
    cell_m: cellM,
    origin: origin.name,
    destination: destination.name,
    origin_lat: origin.lat,
    origin_lon: origin.lon,
    destination_lat: destination.lat,
    destination_lon: destination.lon,
    participants: sign * participants,
    mode_trips: modeTrips.map((trips) => sign * trips),
  }));
  const sums = LEG_MODES.map((_, index) => sql.raw(`f.mode_trips[${index + 1}] + excluded.mode_trips[${index + 1}]`));
  await sql`
    insert into cohort_flows as f
    select * from json_populate_recordset(null::cohort_flows, ${JSON.stringify(rows)})
    on conflict (dataset_id, cell_m, origin, destination) do update
    set participants = f.participants + excluded.participants, mode_trips = array[${sql.join(sums)}]`.execute(db);
}

/** The largest of the chosen flows, and how many there are. */
export async function listLargestFlows(
  db: Db,
  datasetId: number,
  { cellM, modes, west, south, east, north, limit }: FlowChoice,
): Promise<{ flows: (Omit<CellFlow, 'cellM'> & { trips: number })[]; total: number }> {
  const chosen = LEG_MODES.flatMap((mode, index) => (modes.includes(mode) ? `mode_trips[${index + 1}]` : []));
  const trips = sql.raw(['0', ...chosen].join(' + '));
  const isInView = (end: string): RawBuilder<boolean> => {
    const eastwards = sql`(${sql.ref(`${end}_lon`)} - ${west})`;
    return sql`${sql.ref(`${end}_lat`)} between ${south} and ${north}
      and ${eastwards} - 360 * floor(${eastwards} / 360) <= ${east >= west ? east - west : east + 360 - west}`;
  };
  const zone = (end: string): RawBuilder<Zone> =>
    sql.raw(`json_build_object('name', ${end}, 'lat', ${end}_lat, 'lon', ${end}_lon)`);
  const { rows } = await sql<Omit<CellFlow, 'cellM'> & { trips: number; total: number }>`
    select ${zone('origin')} as origin, ${zone('destination')} as destination, participants, trips,
      mode_trips as "modeTrips", total
    from (
      select *, ${trips} as trips, count(*) over () as total from cohort_flows
      where dataset_id = ${datasetId} and cell_m = ${cellM} and ${trips} > 0
        and (${isInView('origin')} or ${isInView('destination')})
      order by trips desc, origin, destination limit ${limit}
    ) as f
    order by trips desc, f.origin, f.destination`.execute(db);
  return { flows: rows.map(({ total, ...flow }) => flow), total: rows[0]?.total ?? 0 };
}
