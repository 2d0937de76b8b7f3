/** Reads the stored aggregates. Nothing here looks at a track. */
import { LEG_MODES, type LegMode } from '../../analysis/diary/diary.ts';
import type { Coverage, Totals } from '../../analysis/study/cohort-totals.ts';
import type { Flow } from '../../analysis/study/flows.ts';
import type { TileAddress } from '../../analysis/study/tile-grid.ts';
import { withTemporaryColumns } from '../../core/column-memory.ts';
import { UserError } from '../../core/errors.ts';
import { sumOf } from '../../core/sum.ts';
import { quoted } from '../../core/wording.ts';
import { decodeCells, tileRecords } from '../../formats/tiles/density-tile.ts';
import { type FlowChoice, listLargestFlows } from '../../store/cohort-flows.ts';
import { type CoverageChoice, listCoverage } from '../../store/cohort-participants.ts';
import { readTiles } from '../../store/cohort-tiles.ts';
import { findCohort, hasWholeRunSince, readCohortSources, type StoredCohort } from '../../store/cohorts.ts';
import { getDataset } from '../../store/datasets.ts';
import type { Db } from '../../store/schema.ts';
import type { Context } from '../context.ts';
import { getLastCompleteRun, stalenessNotices } from '../tracks/selection.ts';
import { changesSince } from './staleness.ts';

/** After runs of only some participants, builds take at most about a tenth of the time. */
const REST_PER_BUILD = 10;

type ByMode = Record<LegMode, number>;

/** The fields are explained with the API's `Cohort`. */
export interface CohortView {
  readonly isCurrent: boolean;
  readonly isDue: boolean;
  readonly notices: string[];
  readonly aggregates: CohortAggregates | null;
}

interface CohortAggregates extends Pick<Totals, 'participants' | 'points' | 'days'>, Pick<StoredCohort, 'density'> {
  readonly builtAtMs: number;
  readonly coverage: number;
  readonly modes: (Totals['modes'][number] & { mode: LegMode; trips: number })[];
}

function byMode(amounts: readonly number[]): ByMode {
  return Object.fromEntries(LEG_MODES.map((mode, index) => [mode, amounts[index]])) as ByMode;
}

function aggregatesOf({ totals, density, builtAt }: StoredCohort): CohortAggregates {
  const { trackedMs, spanMs, modes, ...counts } = totals;
  return {
    ...counts,
    builtAtMs: builtAt.getTime(),
    coverage: spanMs === 0 ? 0 : trackedMs / spanMs,
    modes: modes
      .map((amounts, index) => ({ mode: LEG_MODES[index], trips: sumOf(amounts.tripsByHour), ...amounts }))
      .filter(({ legs, trips }) => legs + trips > 0),
    density,
  };
}

export async function viewCohort({ services }: Context, datasetName: string): Promise<CohortView> {
  const { db } = await services.database();
  const dataset = await getDataset(db, datasetName);
  const notices = stalenessNotices(dataset, await getLastCompleteRun(db, dataset, 'diary'));
  const stored = await findCohort(db, dataset.id);
  if (stored === undefined) return { isCurrent: false, isDue: true, notices, aggregates: null };

  const sources = await readCohortSources(db, dataset.id);
  const { diary, rules, corrections } = changesSince(stored.sources, sources);
  const isCurrent = !(diary || rules || corrections);
  const isResting =
    (diary || rules) &&
    sources.timeZone === stored.sources.timeZone &&
    Date.now() - stored.builtAt.getTime() < REST_PER_BUILD * stored.buildMs &&
    !(await hasWholeRunSince(db, dataset.id, stored.sources));
  return { isCurrent, isDue: !isCurrent && !isResting, notices, aggregates: aggregatesOf(stored) };
}

/** An empty answer must mean that nobody travelled there, so a dataset with no aggregates is refused. */
async function openAggregates({ services }: Context, datasetName: string): Promise<{ db: Db; datasetId: number }> {
  const { db } = await services.database();
  const { id } = await getDataset(db, datasetName);
  if ((await findCohort(db, id)) !== undefined) return { db, datasetId: id };
  throw new UserError(
    'conflict',
    `The dataset ${quoted(datasetName)} has no cohort aggregates yet. Open its cohort page, or POST to its /cohort.`,
  );
}

export async function viewTile(
  context: Context,
  datasetName: string,
  method: string,
  { z, x, y }: TileAddress,
): Promise<Uint8Array> {
  if (Math.max(x, y) >= 2 ** z) throw new UserError('usage', `At zoom ${z}, x and y must be below ${2 ** z}.`);
  const { db, datasetId } = await openAggregates(context, datasetName);
  const [data] = await readTiles(db, { datasetId, method }, [{ z, x, y }]);
  // At most a few milliseconds, which is less than it would wait for a thread beside an import.
  return data === null ? new Uint8Array() : withTemporaryColumns(() => tileRecords(decodeCells(data), z));
}

export async function viewFlows(
  context: Context,
  datasetName: string,
  choice: FlowChoice,
): Promise<{ flows: Flow[]; total: number }> {
  const { db, datasetId } = await openAggregates(context, datasetName);
  const { flows, total } = await listLargestFlows(db, datasetId, choice);
  return { flows: flows.map(({ modeTrips, ...flow }) => ({ ...flow, tripsByMode: byMode(modeTrips) })), total };
}

export async function viewCoverage(
  context: Context,
  datasetName: string,
  choice: CoverageChoice,
): Promise<{
  participants: (Omit<Coverage, 'modeDistancesM'> & { id: string; metresByMode: ByMode })[];
  total: number;
}> {
  const { db, datasetId } = await openAggregates(context, datasetName);
  const { participants, total } = await listCoverage(db, datasetId, choice);
  return {
    participants: participants.map(({ modeDistancesM, ...row }) => ({ ...row, metresByMode: byMode(modeDistancesM) })),
    total,
  };
}
