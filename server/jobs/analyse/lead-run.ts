/** The life of a run: planned, queued, watched until its partitions are done, and then made visible in one step. */
import type { Counts } from '../../core/chunk.ts';
import { causeOf, UserError } from '../../core/errors.ts';
import { listed, quoted } from '../../core/wording.ts';
import { dropUnusedChunks } from '../../store/chunks.ts';
import { type Database, inTransaction, type Session } from '../../store/database.ts';
import { maintainTables } from '../../store/maintenance.ts';
import { findModel } from '../../store/models.ts';
import { describeParticipants } from '../../store/participants.ts';
import {
  deletePartitions,
  type PartitionProgress,
  partitionProgress,
  planPartitions,
  type RunInput,
} from '../../store/partitions.ts';
import { dequeuePartitions, enqueuePartitions, findFailedPartitions, MAX_ATTEMPTS } from '../../store/queue.ts';
import { createResultTable, dropUnusedResultTables } from '../../store/result-tables.ts';
import { deleteReplacedResults, deleteResults, sumSummaries } from '../../store/results.ts';
import { createRun, endRun, listRunningRunIds, type Run, setRunSummary } from '../../store/runs.ts';
import type { Db, RunStatus } from '../../store/schema.ts';
import { releaseDeadWorkers } from '../../store/workers.ts';
import type { Context } from '../context.ts';
import { withAnalysisLock } from '../datasets.ts';
import { DEFAULT_MODEL } from '../models/shelf.ts';
import { BLAME } from './analyse-tracks.ts';
import { startWorker } from './worker.ts';

export interface RunPlan {
  readonly dataset: string;
  readonly method: string;
  readonly input: RunInput;
  readonly parameters: object;
  /** The counts of each participant's summary, to be added up. */
  readonly counts: readonly string[];
}

export interface CompletedRun {
  readonly run: number;
  /** The others' results from an earlier run still hold. */
  readonly participantsAnalysed: number;
  readonly summary: Counts;
}

const PARTITION_SIZE: Readonly<Record<RunInput, number>> = { points: 600_000, samples: 1_000_000 };
const CHECK_MS = 250;

/** Ends a run that will not complete, and clears away what it had done. False if it had ended already. */
export function abandonRun(
  database: Database,
  runId: number,
  status: Exclude<RunStatus, 'running' | 'done'>,
  error?: string,
): Promise<boolean> {
  return database.transaction(async ({ db }) => {
    if (!(await endRun(db, runId, status, error))) return false;
    await dequeuePartitions(db, runId);
    await deletePartitions(db, runId);
    await deleteResults(db, runId);
    return true;
  });
}

function cancelled(run: Run): UserError {
  return new UserError('failed', `Run ${run.id} was cancelled. The results of the run before it still stand.`);
}

/** Workers fail on a model that was replaced or deleted since the run began, which is no fault of ours. */
async function checkModel(db: Db, { id, method, parameters }: Run): Promise<void> {
  const { model = DEFAULT_MODEL, modelDigest } = parameters as { model?: string; modelDigest?: string };
  if (model === DEFAULT_MODEL) return;
  const stored = await findModel(db, method === 'activities' ? 'motion_models' : 'models', model);
  if (stored?.digest === modelDigest) return;
  throw new UserError(
    'conflict',
    `The model ${quoted(model)} changed during the run, so run ${id} changed nothing. Start it again.`,
  );
}

async function checkHealth(db: Db, run: Run): Promise<void> {
  await releaseDeadWorkers(db);
  const lines: string[] = [];
  for (const { participantIds, error } of await findFailedPartitions(db, run.id)) {
    const names = (await describeParticipants(db, participantIds)).map(({ name }) => quoted(name));
    lines.push(...(error.startsWith(BLAME) ? error.split('\n') : [`participants ${listed(names)}: ${error}`]));
  }
  if (lines.length === 0) return;
  await checkModel(db, run);
  const report = lines
    .slice(0, 20)
    .map((line) => `\n  ${line}`)
    .join('');
  throw new UserError('failed', `Run ${run.id} failed after ${MAX_ATTEMPTS} attempts, and changed nothing:${report}`);
}

/** Works on the queue, beside any other workers, until the run's partitions are done. */
async function awaitPartitions({ services, signal, progress }: Context, db: Db, run: Run): Promise<PartitionProgress> {
  let state = await partitionProgress(db, run.id);
  if (state.partitions === 0) return state;
  let wake = (): void => {};
  const worker = await startWorker(services, () => wake());
  try {
    for (let checkedMs = Date.now(); ; ) {
      const woken = new Promise<void>((resolve) => {
        wake = resolve;
        setTimeout(resolve, CHECK_MS).unref();
      });
      signal.throwIfAborted();
      state = await partitionProgress(db, run.id);
      if (state.partitions === 0) throw cancelled(run);
      progress.update('Analysing', state.pointsDone, state.points);
      if (state.partitionsDone === state.partitions) return state;
      if (Date.now() - checkedMs >= CHECK_MS) {
        await checkHealth(db, run);
        checkedMs = Date.now();
      }
      await woken;
    }
  } finally {
    await worker.stop();
  }
}

async function publish({ db }: Session, run: Run, counts: readonly string[]): Promise<Counts> {
  if (!(await endRun(db, run.id, 'done'))) throw cancelled(run);
  await deleteReplacedResults(db, run);
  await deletePartitions(db, run.id);
  const summary = await sumSummaries(db, run, counts);
  await setRunSummary(db, run.id, summary);
  return summary;
}

/** Frees what no result needs any more. If that fails the run still stands, and the next one tries again. */
async function tidyUp(db: Db, datasetId: number): Promise<void> {
  try {
    await dropUnusedResultTables(db, false);
    await dropUnusedChunks(db, datasetId);
    await maintainTables(db);
  } catch {}
}

export async function leadRun(context: Context, plan: RunPlan): Promise<CompletedRun> {
  const database = await context.services.database();
  return withAnalysisLock(context, plan.dataset, async (dataset, session) => {
    // With the lock in our hands, a run that is marked as running has lost its leader.
    for (const id of await listRunningRunIds(session.db, dataset.id)) await abandonRun(database, id, 'interrupted');
    const run = await inTransaction(session, async ({ db }) => {
      const created = await createRun(db, dataset.id, plan.method, plan.parameters);
      const isWhole = await planPartitions(db, created, plan.input, PARTITION_SIZE[plan.input]);
      // Only points have results that line up with their chunks.
      const hasOwnTable = isWhole && plan.input === 'points';
      if (hasOwnTable) await createResultTable(db, created.id);
      await enqueuePartitions(db, created.id);
      return { ...created, hasOwnTable };
    });
    try {
      const { participants } = await awaitPartitions(context, session.db, run);
      const summary = await database.transaction((publishing) => publish(publishing, run, plan.counts));
      return { run: run.id, participantsAnalysed: participants, summary };
    } catch (error) {
      const ending = context.signal.aborted
        ? abandonRun(database, run.id, 'cancelled')
        : abandonRun(database, run.id, 'failed', causeOf(error));
      // If the database is gone, the next run clears this one away.
      await ending.catch(() => {});
      throw error;
    } finally {
      await tidyUp(database.db, dataset.id);
    }
  });
}
