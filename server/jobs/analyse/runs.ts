import { UserError } from '../../core/errors.ts';
import { getDataset } from '../../store/datasets.ts';
import * as store from '../../store/runs.ts';
import type { Context } from '../context.ts';
import { abandonRun } from './lead-run.ts';

/** The runs of one dataset, or of all. */
export async function listRuns({ services }: Context, dataset?: string): Promise<store.RunOverview[]> {
  const { db } = await services.database();
  return store.listRuns(db, dataset === undefined ? undefined : (await getDataset(db, dataset)).id);
}

export interface RunPage {
  readonly dataset?: string;
  /** Only runs with a lower number. */
  readonly before?: number;
  readonly limit: number;
}

/** A page of the same. `total` counts all pages. */
export async function listRunPage(
  context: Context,
  { dataset, before = Number.POSITIVE_INFINITY, limit }: RunPage,
): Promise<{ runs: store.RunOverview[]; total: number }> {
  const all = await listRuns(context, dataset);
  return { runs: all.filter(({ id }) => id < before).slice(0, limit), total: all.length };
}

/** Cancels a run, whichever command or machine leads it. That command then fails, and says why. */
export async function cancelRun({ services }: Context, runId: number): Promise<void> {
  const database = await services.database();
  if (await abandonRun(database, runId, 'cancelled')) return;
  const run = await store.findRun(database.db, runId);
  if (run === undefined) throw new UserError('not-found', `There is no run ${runId}.`);
  throw new UserError('conflict', `Run ${runId} has ended already: its status is "${run.status}".`);
}
