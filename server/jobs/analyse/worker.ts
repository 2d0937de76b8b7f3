import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import type { RuleParameters } from '../../analysis/rules/parameters.ts';
import { UserError } from '../../core/errors.ts';
import { quoted } from '../../core/wording.ts';
import { readTracks } from '../../store/chunks.ts';
import type { Database, Session } from '../../store/database.ts';
import type { StoredModel } from '../../store/models.ts';
import { describeParticipants } from '../../store/participants.ts';
import { claimPartition, findOpenPartition } from '../../store/partitions.ts';
import { consumeQueue, type PartitionJob } from '../../store/queue.ts';
import { insertResults, type ParticipantResult } from '../../store/results.ts';
import { findRun, type Run } from '../../store/runs.ts';
import type { Db } from '../../store/schema.ts';
import { listStreams } from '../../store/streams.ts';
import { HEARTBEAT_MS, recordHeartbeat, removeWorker } from '../../store/workers.ts';
import type { Services } from '../context.ts';
import { loadModel } from '../models/load-model.ts';
import type { ActivityRunParameters } from '../motion/models/activity-models.ts';
import { withMotionSteps } from '../motion/steps/motion-steps.ts';
import type { Threads } from '../threads.ts';
import type { AnalysisTask, MethodSetting } from './analyse-tracks.ts';
import type { DiaryRunParameters } from './diary-results.ts';

const RESTART_MS = 1000;

export interface Worker {
  /** Finishes the partitions in hand, and takes no more. */
  stop(): Promise<void>;
}

function checkUnchanged(model: StoredModel, { modelDigest }: { readonly modelDigest: string }): StoredModel {
  if (model.digest === modelDigest) return model;
  throw new UserError(
    'conflict',
    `the model ${quoted(model.name)} changed during the run, or a worker has another release`,
  );
}

async function settingOf(db: Db, run: Run): Promise<MethodSetting> {
  if (run.method === 'rules') return { method: 'rules', parameters: run.parameters as RuleParameters };
  const parameters = run.parameters as DiaryRunParameters;
  return { method: 'diary', parameters, model: checkUnchanged(await loadModel(db, parameters.model), parameters) };
}

async function analyseSamples(
  session: Session,
  threads: Threads,
  run: Run,
  ids: readonly number[],
): Promise<ParticipantResult[]> {
  // Loaded here, so that runs of the other methods start sooner.
  const { loadActivityModel } = await import('../motion/models/activity-models.ts');
  const { activityResults } = await import('../motion/models/activity-results.ts');
  const parameters = run.parameters as ActivityRunParameters;
  const model = checkUnchanged(await loadActivityModel(session.db, parameters.model), parameters);
  return activityResults(session, threads, model, await listStreams(session.db, run.datasetId, ids));
}

async function readTask(session: Session, threads: Threads, run: Run, ids: readonly number[]): Promise<AnalysisTask> {
  const participants = await describeParticipants(session.db, ids);
  const chunks = await readTracks(session, ids, run.revision);
  // A participant that an import brought after the run began has no chunks for it.
  const tracks = participants.flatMap((participant) => {
    const ownChunks = chunks.get(participant.id);
    return ownChunks === undefined ? [] : { ...participant, chunks: ownChunks };
  });
  const setting = await settingOf(session.db, run);
  return { setting, tracks: run.method === 'rules' ? await withMotionSteps(session, threads, tracks) : tracks };
}

/** Analyses one partition. Doing it twice is harmless: only the first to finish stores its results. */
async function analysePartition(
  database: Database,
  threads: Threads,
  { runId, number }: PartitionJob,
): Promise<boolean> {
  const run = await findRun(database.db, runId);
  const ids = await findOpenPartition(database.db, runId, number);
  if (run?.status !== 'running' || ids === undefined) return false;
  // Samples are too many to read at once, so their snapshot lasts while the threads compute.
  const results =
    run.method === 'activities'
      ? await database.snapshot((session) => analyseSamples(session, threads, run, ids))
      : await threads.run(
          'analyseTracks',
          await database.snapshot((session) => readTask(session, threads, run, ids)),
          'hand-over',
        );
  return database.transaction(async (session) => {
    if (!(await claimPartition(session.db, runId, number))) return false;
    await insertResults(session, run, results);
    return true;
  });
}

/** Consumes the queue and keeps up a heartbeat, until `stopping` settles or the queue's consumer gives up. */
async function workShift(
  database: Database,
  threads: Threads,
  stopping: Promise<unknown>,
  onDone: (job: PartitionJob) => void,
): Promise<void> {
  // One more than there are threads, so that they compute while it reads or writes.
  const consumer = consumeQueue(database.pool, threads.count + 1, async (job) => {
    const isDone = await analysePartition(database, threads, job).catch((error) =>
      Promise.reject(database.explain(error) ?? error),
    );
    if (isDone) onDone(job);
  });
  // A missed beat is no reason to stop: at worst, others take over this worker's partitions.
  const beat = (): Promise<void> => recordHeartbeat(database.db, consumer.id, database.applicationName).catch(() => {});
  const heartbeat = setInterval(beat, HEARTBEAT_MS);
  await beat();
  await Promise.race([stopping, consumer.ended]);
  await consumer.stop();
  clearInterval(heartbeat);
  await removeWorker(database.db, consumer.id).catch(() => {});
}

/**
 * Works off the queue, for any run of any dataset, and outlasts a restart of the database. `onDone` is told of each
 * partition that this worker completed.
 */
export async function startWorker(services: Services, onDone: (job: PartitionJob) => void): Promise<Worker> {
  const database = await services.database();
  services.threads.start();
  const stop = new AbortController();
  const stopping = once(stop.signal, 'abort');
  const working = (async (): Promise<void> => {
    while (!stop.signal.aborted) {
      await workShift(database, services.threads, stopping, onDone);
      await sleep(RESTART_MS, undefined, { signal: stop.signal }).catch(() => {});
    }
  })();
  return {
    stop(): Promise<void> {
      stop.abort();
      return working;
    },
  };
}
