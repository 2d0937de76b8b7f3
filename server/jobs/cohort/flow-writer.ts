import { addFlows, type CellFlow } from '../../store/cohort-flows.ts';
import type { Db } from '../../store/schema.ts';

/** About 70 MB. */
const MAX_HELD_FLOWS = 150_000;
const FLOWS_PER_QUERY = 5000;

/** Adds to the stored flows. It holds them for long, since each update of a row within a transaction slows the next. */
export class FlowWriter {
  private readonly db: Db;
  private readonly datasetId: number;
  private readonly sign: number;
  private readonly held = new Map<string, CellFlow>();

  /** With a `sign` of -1, the flows are taken away. */
  constructor(db: Db, datasetId: number, sign: number) {
    this.db = db;
    this.datasetId = datasetId;
    this.sign = sign;
  }

  async add(flows: readonly CellFlow[]): Promise<void> {
    for (const flow of flows) {
      const key = `${flow.cellM} ${flow.origin.name} ${flow.destination.name}`;
      const earlier = this.held.get(key);
      this.held.set(key, {
        ...flow,
        participants: flow.participants + (earlier?.participants ?? 0),
        modeTrips: flow.modeTrips.map((trips, mode) => trips + (earlier?.modeTrips[mode] ?? 0)),
      });
    }
    if (this.held.size > MAX_HELD_FLOWS) await this.flush();
  }

  async flush(): Promise<void> {
    const flows = [...this.held.values()];
    this.held.clear();
    while (flows.length > 0) await addFlows(this.db, this.datasetId, flows.splice(-FLOWS_PER_QUERY), this.sign);
  }
}
