import { UserError } from '../../core/errors.ts';
import type { Page } from '../../core/page.ts';
import { getDataset } from '../../store/datasets.ts';
import * as store from '../../store/runs.ts';
import type { Context } from '../context.ts';
import { abandonRun } from './lead-run.ts';

/** The runs of one dataset, or of all. `total` counts all pages. */
export async function listRuns(
  { services }: Context,
  dataset?: string,
  page?: Page,
): Promise<{ runs: store.RunOverview[]; total: number }> {
  const { db } = await services.database();
  const datasetId = dataset === undefined ? undefined : (await getDataset(db, dataset)).id;
  return { runs: await store.listRuns(db, datasetId, page), total: await store.countRuns(db, datasetId) };
}

/** Cancels a run, whichever command or machine leads it. That command then fails, and says why. */
export async function cancelRun({ services }: Context, runId: number): Promise<void> {
  const database = await services.database();
  if (await abandonRun(database, runId, 'cancelled')) return;
  const run = await store.findRun(database.db, runId);
  if (run === undefined) throw new UserError('not-found', `There is no run ${runId}.`);
  throw new UserError('conflict', `Run ${runId} has ended already: its status is "${run.status}".`);
}
