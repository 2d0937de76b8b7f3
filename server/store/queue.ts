/** The queue of partitions, on graphile-worker. */
import { Logger, runMigrations, runTaskList } from 'graphile-worker';
import { sql } from 'kysely';
import type pg from 'pg';
import { type Db, QUEUE_SCHEMA } from './schema.ts';

export interface PartitionJob {
  readonly runId: number;
  readonly number: number;
}

export interface QueueConsumer {
  /** The name under which it locks jobs. */
  readonly id: string;
  /** Settles when it has stopped, which it also does by itself if it loses the database. */
  readonly ended: Promise<void>;
  /** Takes no more jobs, and waits for those in hand. */
  stop(): Promise<void>;
}

export interface FailedPartition {
  readonly participantIds: number[];
  readonly error: string;
}

const TASK = 'analyse-partition';
export const MAX_ATTEMPTS = 3;
const POLL_MS = 500;

/** Unless it batches them, graphile-worker awaits none of its own updates, and a lost connection ends the process. */
const BATCHED = { worker: { completeJobBatchDelay: 0, failJobBatchDelay: 0 } };

const queue = sql.id(QUEUE_SCHEMA);
// Failures are read from the queue's own table, and reported by the command that leads the run.
const logger = new Logger(() => (): void => {});

export function migrateQueue(pgPool: pg.Pool): Promise<void> {
  return runMigrations({ pgPool, schema: QUEUE_SCHEMA, logger });
}

function jobKey(): ReturnType<typeof sql<string>> {
  return sql<string>`partitions.run_id || '/' || partitions.number`;
}

/** Queues every partition of a run, the largest first. */
export async function enqueuePartitions(db: Db, runId: number): Promise<void> {
  await sql`
    select count(*) from ${queue}.add_jobs(array(
      select (
        ${TASK}::text, json_build_object('runId', run_id, 'number', number), null, null, ${MAX_ATTEMPTS}::smallint, ${jobKey()},
        -ln(points + 1), null
      )::${queue}.job_spec
      from partitions where run_id = ${runId}
    ))`.execute(db);
}

export async function dequeuePartitions(db: Db, runId: number): Promise<void> {
  await sql`
    select count(*) from ${queue}.complete_jobs(array(
      select jobs.id from partitions join ${queue}.jobs on jobs.key = ${jobKey()} where run_id = ${runId}
    ))`.execute(db);
}

/** The partitions of a run that have used up their attempts. */
export async function findFailedPartitions(db: Db, runId: number): Promise<FailedPartition[]> {
  const { rows } = await sql<FailedPartition>`
    select participant_ids as "participantIds", coalesce(last_error, 'its worker died') as error
    from partitions join ${queue}.jobs on jobs.key = ${jobKey()}
    where run_id = ${runId} and not is_done and locked_at is null and attempts >= max_attempts
    order by number`.execute(db);
  return rows;
}

export function consumeQueue(
  pool: pg.Pool,
  concurrency: number,
  work: (job: PartitionJob) => Promise<void>,
): QueueConsumer {
  const consumer = runTaskList(
    { schema: QUEUE_SCHEMA, logger, concurrency, pollInterval: POLL_MS, noHandleSignals: true, preset: BATCHED },
    { [TASK]: (payload: unknown): Promise<void> => work(payload as PartitionJob) },
    pool,
  );
  const ended = consumer.promise.catch(() => {});
  return {
    id: consumer.id,
    ended,
    async stop(): Promise<void> {
      await Promise.resolve(consumer.gracefulShutdown()).catch(() => {});
      await ended;
    },
  };
}
