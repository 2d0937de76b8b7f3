import { setTimeout as sleep } from 'node:timers/promises';
import { UserError } from '../core/errors.ts';
import { TimeZone } from '../core/time-zone.ts';
import { quoted } from '../core/wording.ts';
import type { Session } from '../store/database.ts';
import * as store from '../store/datasets.ts';
import { maintainTables } from '../store/maintenance.ts';
import {
  getParticipantIds,
  type ParticipantPage,
  type ParticipantSearch,
  searchParticipants,
} from '../store/participants.ts';
import { dropUnusedResultTables } from '../store/result-tables.ts';
import { tryLockAnalysis, unlockAnalysis } from '../store/runs.ts';
import type { Context } from './context.ts';

export const DEFAULT_DATASET = 'default';

const LOCK_RETRY_MS = 100;

export function checkDatasetName(name: string): void {
  if (/^[^\p{C}/\\]{1,100}$/u.test(name) && name === name.trim() && !/^\.\.?$/.test(name)) return;
  throw new UserError(
    'usage',
    `${quoted(name)} cannot name a dataset. Use 1 to 100 printable characters, and no slash.`,
  );
}

/**
 * Repeats `attempt` until it gets its lock, which it shows by giving a result. Waiting in the database instead would
 * hold a connection that the lock's owner may need, and would be deaf to Ctrl-C.
 */
export async function whenUnlocked<T>(
  { signal, progress }: Context,
  reason: string,
  attempt: () => Promise<{ readonly result: T } | undefined>,
): Promise<T> {
  for (; ; await sleep(LOCK_RETRY_MS)) {
    signal.throwIfAborted();
    const outcome = await attempt();
    if (outcome !== undefined) return outcome.result;
    progress.waiting(reason);
  }
}

/** Does `work` while no other command analyses the dataset. `session` holds the lock, and ends with it. */
export async function withAnalysisLock<T>(
  context: Context,
  name: string,
  work: (dataset: store.Dataset, session: Session) => Promise<T>,
): Promise<T> {
  const database = await context.services.database();
  return whenUnlocked(context, `Waiting for another analysis of ${quoted(name)} to end`, () =>
    database.session(async (session) => {
      const dataset = await store.getDataset(session.db, name);
      if (!(await tryLockAnalysis(session.db, dataset.id))) return undefined;
      const result = await work(dataset, session);
      await unlockAnalysis(session.db, dataset.id);
      return { result };
    }),
  );
}

export async function listDatasets({ services }: Context): Promise<store.DatasetOverview[]> {
  return store.listDatasets((await services.database()).db);
}

export function deleteDataset(context: Context, name: string): Promise<void> {
  return withAnalysisLock(context, name, async (dataset, { db }) => {
    await store.deleteDataset(db, dataset.id);
    await dropUnusedResultTables(db, true);
    await maintainTables(db);
  });
}

export async function setDatasetZone({ services }: Context, name: string, timeZone: string): Promise<void> {
  TimeZone.named(timeZone);
  const { db } = await services.database();
  await store.setTimeZone(db, (await store.getDataset(db, name)).id, timeZone, true);
}

/** Fails unless the dataset has all these participants. */
export async function checkParticipants(
  { services }: Context,
  name: string,
  participants: readonly string[],
): Promise<void> {
  const { db } = await services.database();
  await getParticipantIds(db, await store.getDataset(db, name), participants);
}

export async function listParticipants(
  { services }: Context,
  name: string,
  page: ParticipantSearch,
): Promise<ParticipantPage> {
  const { db } = await services.database();
  return searchParticipants(db, (await store.getDataset(db, name)).id, page);
}
