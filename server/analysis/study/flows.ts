import { type Diary, LEG_MODES, type LegMode, type Position } from '../diary/diary.ts';
import type { Trip } from '../diary/trips.ts';
import { cosineOfLatitude, METRES_PER_DEGREE } from '../distance.ts';

/** The grids whose flows the cohort page keeps ready. */
export const FLOW_CELLS_M = [500, 1000, 2000, 5000] as const;

export interface Zone extends Position {
  readonly name: string;
}

/** The zone of a position; undefined outside all of them. */
export type Zoning = (position: Position) => Zone | undefined;

export interface Flow {
  readonly origin: Zone;
  readonly destination: Zone;
  trips: number;
  participants: number;
  readonly tripsByMode: Record<LegMode, number>;
}

/** Cells of about `sizeM` each way at any latitude, named by row and column. Each row has a whole number of them. */
export function gridZoning(sizeM: number): Zoning {
  const rows = Math.max(1, Math.round((180 * METRES_PER_DEGREE) / sizeM));
  const cellOf = (share: number, cells: number): number => Math.min(Math.floor(share * cells), cells - 1);
  return ({ lat, lon }: Position): Zone => {
    const row = cellOf((lat + 90) / 180, rows);
    const centreLat = ((row + 0.5) / rows) * 180 - 90;
    const columns = Math.max(1, Math.round(2 * rows * cosineOfLatitude(centreLat)));
    const column = cellOf((lon + 180) / 360, columns);
    return { name: `r${row}c${column}`, lat: centreLat, lon: ((column + 0.5) / columns) * 360 - 180 };
  };
}

/** Counts trips between zones. */
export class Flows {
  tripsOutside = 0;
  private readonly zoneOf: Zoning;
  private readonly flows = new Map<string, Flow>();

  constructor(zoning: Zoning) {
    this.zoneOf = zoning;
  }

  /** Takes one participant's trips. A trip ends at its stay's centre, or, at a gap, where it was last seen. */
  add({ stays }: Diary, trips: readonly Trip[]): void {
    const own = new Set<Flow>();
    for (const { originStay, destinationStay, from, to, mainMode, startMs, endMs } of trips) {
      if (startMs === endMs) continue;
      const origin = this.zoneOf(originStay === null ? from : stays[originStay - 1]);
      const destination = this.zoneOf(destinationStay === null ? to : stays[destinationStay - 1]);
      if (origin === undefined || destination === undefined) {
        this.tripsOutside++;
        continue;
      }
      const flow = this.flowBetween(origin, destination);
      flow.trips++;
      flow.tripsByMode[mainMode]++;
      own.add(flow);
    }
    for (const flow of own) flow.participants++;
  }

  /** The largest first. */
  list(): Flow[] {
    return [...this.flows]
      .sort(([keyA, a], [keyB, b]) => b.trips - a.trips || (keyA < keyB ? -1 : 1))
      .map(([, flow]) => flow);
  }

  private flowBetween(origin: Zone, destination: Zone): Flow {
    const key = JSON.stringify([origin.name, destination.name]);
    let flow = this.flows.get(key);
    if (flow === undefined) {
      const tripsByMode = Object.fromEntries(LEG_MODES.map((mode) => [mode, 0])) as Record<LegMode, number>;
      flow = { origin, destination, trips: 0, participants: 0, tripsByMode };
      this.flows.set(key, flow);
    }
    return flow;
  }
}
