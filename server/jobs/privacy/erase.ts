import { causeOf, UserError } from '../../core/errors.ts';
import { sumBy } from '../../core/sum.ts';
import { counted, listed, quoted } from '../../core/wording.ts';
import { dropCohort, tryLockCohort } from '../../store/cohorts.ts';
import { type Dataset, getDataset, tryLockForImport } from '../../store/datasets.ts';
import { removeDeadRows } from '../../store/dead-rows.ts';
import { clearRunRecords, deleteByName, deleteParticipants } from '../../store/erasure.ts';
import { findModel, listModels } from '../../store/models.ts';
import { findParticipantIds } from '../../store/participants.ts';
import { countRejects, deleteRejects, deleteRejectsNaming } from '../../store/rejects.ts';
import { dropUnusedResultTables } from '../../store/result-tables.ts';
import { listRunningRunIds } from '../../store/runs.ts';
import type { Db } from '../../store/schema.ts';
import { abandonRun } from '../analyse/lead-run.ts';
import type { Context } from '../context.ts';
import { whenUnlocked, withAnalysisLock } from '../datasets.ts';
import { recordOf } from '../models/training-record.ts';
import { awaitLastMessages } from './last-messages.ts';

export interface ErasureRequest {
  readonly dataset: string;
  readonly participants: readonly string[];
  /** Also the rejects that do not name them. */
  readonly allRejects?: boolean;
  /** See `vacuum`. */
  readonly rewrite?: boolean;
}

export interface Erasure {
  readonly points: number;
  readonly samples: number;
  readonly rejects: number;
  readonly tokens: number;
  readonly rejectsLeft: number;
  /** Those trained on the dataset, which keep what they have learned. */
  readonly models: readonly string[];
  /** What remains, as sentences. */
  readonly notices: readonly string[];
}

interface Deleted extends Pick<Erasure, 'points' | 'samples' | 'rejects' | 'tokens'> {
  /** Those of whom there was anything. */
  readonly found: ReadonlySet<string>;
  readonly hasPhone: boolean;
}

const MOST_SWEEPS = 3;

async function modelsTrainedOn(db: Db, dataset: string): Promise<string[]> {
  const names: string[] = [];
  for (const table of ['models', 'motion_models'] as const) {
    for (const { name } of await listModels(db, table)) {
      const model = await findModel(db, table, name);
      if (model && recordOf(model.json)?.dataset === dataset) names.push(name);
    }
  }
  return names;
}

async function deleteAllOf(db: Db, dataset: Dataset, request: ErasureRequest): Promise<Deleted> {
  const names = [...new Set(request.participants)];
  await dropCohort(db, dataset.id);
  const ids = await findParticipantIds(db, dataset.id, names);
  const found = new Set(ids.keys());
  let rejects = 0;
  for (const name of names) {
    const named = await deleteRejectsNaming(db, dataset.id, name);
    if (named > 0) found.add(name);
    rejects += named;
  }
  if (request.allRejects) rejects += await deleteRejects(db, dataset.id);
  const amounts = await deleteParticipants(db, [...ids.values()]);
  await clearRunRecords(db, dataset.id, names);
  // These come last: a locked sender holds up every phone that shares a commit with it.
  const tokens = await deleteByName(db, 'tokens', dataset.name, names);
  const waiting = await deleteByName(db, 'live_inbox', dataset.name, names);
  const phones = [...tokens, ...waiting, ...(await deleteByName(db, 'live_senders', dataset.name, names))];
  for (const name of phones) found.add(name);
  return { ...amounts, rejects, tokens: tokens.length, found, hasPhone: phones.length > 0 };
}

function checkAllFound({ dataset, participants }: ErasureRequest, { found }: Deleted): void {
  const unknown = participants.find((name) => !found.has(name));
  if (unknown === undefined) return;
  throw new UserError(
    'not-found',
    `The dataset ${quoted(dataset)} holds nothing of ${quoted(unknown)}. Nobody was erased.`,
  );
}

/** In one transaction, while no run, import or build of the cohort is under way that could write them back. */
async function deleteUnderLocks(context: Context, request: ErasureRequest, isSweep: boolean): Promise<Deleted> {
  const database = await context.services.database();
  return withAnalysisLock(context, request.dataset, async (dataset, session) => {
    // A run that has lost its leader leaves partitions, and a table of results that was not dropped holds everybody.
    for (const id of await listRunningRunIds(session.db, dataset.id)) await abandonRun(database, id, 'interrupted');
    await dropUnusedResultTables(session.db, true);
    return whenUnlocked(context, `Waiting for other work on ${quoted(dataset.name)} to end`, () =>
      database.transaction(async ({ db }) => {
        if (!(await tryLockCohort(db, dataset.id)) || !(await tryLockForImport(db, dataset.name))) return undefined;
        const result = await deleteAllOf(db, dataset, request);
        if (!isSweep) checkAllFound(request, result);
        context.signal.throwIfAborted();
        return { result };
      }),
    );
  });
}

/** Frees the space of deleted rows. Only if it `rewrites` the tables do their bytes leave the files at once. */
export async function vacuum({ services, signal, progress }: Context, rewrites: boolean): Promise<void> {
  await removeDeadRows((await services.database()).db, rewrites, (done, total) => {
    signal.throwIfAborted();
    progress.update(rewrites ? 'Rewriting the tables' : 'Vacuuming', done, total);
  });
}

/** Erases what was on its way from their phones. False if more keeps coming. */
async function sweep(context: Context, { dataset, participants }: ErasureRequest): Promise<boolean> {
  for (let round = 0; round < MOST_SWEEPS; round++) {
    await awaitLastMessages(context);
    if (!(await deleteUnderLocks(context, { dataset, participants }, true)).hasPhone) return true;
  }
  return false;
}

/** Gives notices. The erasure stands whatever happens here, and the caller must hear so. */
async function followUp(context: Context, request: ErasureRequest, hasPhone: boolean): Promise<string[]> {
  const notices: string[] = [];
  try {
    if (hasPhone && !(await sweep(context, request)))
      notices.push('Warning: a phone still sends for them, without a token of its own. Stop it, and erase again.');
    await vacuum(context, request.rewrite === true);
    if (request.rewrite) return notices;
  } catch (error) {
    const cause = context.signal.aborted ? 'it was cancelled' : causeOf(error);
    const risk = hasPhone ? ' A last message from their phone may have been stored: erase again.' : '';
    notices.push(`Warning: the clearing up afterwards did not finish: ${cause}.${risk}`);
  }
  return [
    ...notices,
    `Deleted rows stay in the database's files until they are overwritten, or "modetrail erase --rewrite" is run.`,
  ];
}

/** Erases participants with all that was derived from them: all of them, or nobody. */
export async function eraseParticipants(context: Context, request: ErasureRequest): Promise<Erasure> {
  const { db } = await context.services.database();
  const dataset = await getDataset(db, request.dataset);
  const { points, samples, rejects, tokens, hasPhone } = await deleteUnderLocks(context, request, false);
  const notices = await followUp(context, request, hasPhone);
  const rejectsLeft = sumBy(await countRejects(db, dataset.id), (reason) => reason.rejects);
  if (rejectsLeft > 0) notices.push(`The dataset keeps ${counted(rejectsLeft, 'reject')} without their id.`);
  const models = await modelsTrainedOn(db, dataset.name);
  if (models.length > 0)
    notices.push(`Train again or delete the models that learned from this dataset: ${listed(models.map(quoted))}.`);
  notices.push("The files you imported, earlier exports and backups, and Postgres's write-ahead log are not changed.");
  return { points, samples, rejects, tokens, rejectsLeft, models, notices };
}
