import { causeOf, UserError } from '../../core/errors.ts';
import { sumBy } from '../../core/sum.ts';
import { formatCount, listed, quoted } from '../../core/wording.ts';
import { dropCohort, tryLockCohort } from '../../store/cohorts.ts';
import { type Dataset, tryLockForImport } from '../../store/datasets.ts';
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

type Deleted = Omit<Erasure, 'notices'>;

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
  const tokens = await deleteByName(db, 'tokens', dataset.name, names);
  const senders = await deleteByName(db, 'live_senders', dataset.name, names);
  const waiting = await deleteByName(db, 'live_inbox', dataset.name, names);
  const known = new Set([...ids.keys(), ...tokens, ...senders, ...waiting]);
  let rejects = 0;
  for (const name of names) {
    const named = await deleteRejectsNaming(db, dataset.id, name);
    if (named === 0 && !known.has(name)) {
      const lack = `The dataset ${quoted(dataset.name)} holds nothing of ${quoted(name)}.`;
      throw new UserError('not-found', `${lack} Nobody was erased.`);
    }
    rejects += named;
  }
  if (request.allRejects) rejects += await deleteRejects(db, dataset.id);
  const amounts = await deleteParticipants(db, [...ids.values()]);
  await clearRunRecords(db, dataset.id, names);
  return {
    ...amounts,
    rejects,
    tokens: tokens.length,
    rejectsLeft: sumBy(await countRejects(db, dataset.id), (reason) => reason.rejects),
    models: await modelsTrainedOn(db, dataset.name),
  };
}

/** In one transaction, while no run, import or build of the cohort is under way that could write them back. */
async function deleteUnderLocks(context: Context, request: ErasureRequest): Promise<Deleted> {
  const database = await context.services.database();
  return withAnalysisLock(context, request.dataset, async (dataset, session) => {
    // A run that has lost its leader leaves partitions, and a table of results that was not dropped holds everybody.
    for (const id of await listRunningRunIds(session.db, dataset.id)) await abandonRun(database, id, 'interrupted');
    await dropUnusedResultTables(session.db, true);
    return whenUnlocked(context, `Waiting for other work on ${quoted(dataset.name)} to end`, () =>
      database.transaction(async ({ db }) => {
        if (!(await tryLockCohort(db, dataset.id)) || !(await tryLockForImport(db, dataset.name))) return undefined;
        const result = await deleteAllOf(db, dataset, request);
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

function remainsOf({ rejectsLeft, models }: Deleted, isRewritten: boolean): string[] {
  return [
    rejectsLeft > 0 && `Rejects that do not name them remain: ${formatCount(rejectsLeft)}.`,
    models.length > 0 &&
      `Models trained on this dataset keep what they learned: ${listed(models.map(quoted))}. Train them again, or delete them.`,
    !isRewritten &&
      'Deleted rows stay in the database\'s files until they are overwritten, or "modetrail erase --rewrite" is run.',
    "The files you imported, earlier exports and backups, and Postgres's write-ahead log are not changed.",
  ].filter((notice) => notice !== false);
}

/** Erases participants with all that was derived from them: all of them, or nobody. */
export async function eraseParticipants(context: Context, request: ErasureRequest): Promise<Erasure> {
  const deleted = await deleteUnderLocks(context, request);
  const rewrites = request.rewrite === true;
  try {
    await vacuum(context, rewrites);
    return { ...deleted, notices: remainsOf(deleted, rewrites) };
  } catch (error) {
    // The erasure stands, and the caller must hear so.
    const cause = context.signal.aborted ? 'it was cancelled' : causeOf(error);
    return { ...deleted, notices: [`The vacuum afterwards did not finish: ${cause}.`, ...remainsOf(deleted, false)] };
  }
}
