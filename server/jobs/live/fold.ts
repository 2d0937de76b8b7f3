/** Folding moves messages from the inbox into tracks and streams, by the same merging as an import. */
import { setTimeout as sleep } from 'node:timers/promises';
import { dropUnusedChunks } from '../../store/chunks.ts';
import type { Database, Session } from '../../store/database.ts';
import { addColumns, type Dataset, setRevision, tryLockForImport } from '../../store/datasets.ts';
import {
  type InboxRow,
  listWaitingDatasets,
  takeMessages,
  undoTransaction,
  type WaitingDataset,
} from '../../store/live-inbox.ts';
import { insertRejects } from '../../store/rejects.ts';
import { tryLockAnalysis, unlockAnalysis } from '../../store/runs.ts';
import type { Context } from '../context.ts';
import { settleTimeZone } from '../import/dataset-zone.ts';
import { mergeTracks } from '../import/store-tracks.ts';
import { storeSamples } from '../motion/import/store-samples.ts';

/** Of one transaction. */
const FOLD_LIMIT = { messages: 50_000, bytes: 16 << 20 };
const LOCK_RETRY_MS = 50;

async function storeMessages(
  context: Context,
  session: Session,
  dataset: Dataset,
  rows: readonly InboxRow[],
): Promise<void> {
  const { threads } = context.services;
  const { tracks, columns, streamBatches, rejects } = await threads.run('encodeMessages', rows);
  if (tracks.length > 0 && (await mergeTracks(session, threads, dataset, tracks)).length > 0) {
    await setRevision(session.db, dataset.id, dataset.revision + 1);
    await addColumns(session.db, dataset.id, columns);
    await settleTimeZone(session.db, dataset, undefined);
  }
  for (const streams of streamBatches) {
    context.signal.throwIfAborted();
    await storeSamples(context, session, dataset, streams);
  }
  for (const [participant, sent] of rejects) {
    const name = `live/${participant}`;
    const lines = sent.map((reject) => ({ ...reject, line: 0 }));
    await insertRejects(session.db, dataset.id, { name, fingerprint: name }, lines);
  }
}

/** Each fold replaces the last chunk of its tracks. During a run this is left to the run's end. */
function dropReplacedChunks(database: Database, datasetId: number): Promise<void> {
  return database.session(async ({ db }) => {
    if (!(await tryLockAnalysis(db, datasetId))) return;
    await dropUnusedChunks(db, datasetId);
    await unlockAnalysis(db, datasetId);
  });
}

async function foldOnce(
  context: Context,
  database: Database,
  waiting: WaitingDataset,
): Promise<'done' | 'more' | 'locked'> {
  const folded = await database.transaction(async (session) => {
    const dataset = await tryLockForImport(session.db, waiting.dataset);
    if (dataset === undefined) return undefined;
    const { rows, hasMore } = await takeMessages(session.db, waiting, FOLD_LIMIT);
    // The messages may have gone with their dataset, which taking the lock must not bring back.
    if (rows.length === 0) await undoTransaction(session.db);
    else await storeMessages(context, session, dataset, rows);
    return { datasetId: dataset.id, hasMore };
  });
  if (folded === undefined) return 'locked';
  await dropReplacedChunks(database, folded.datasetId);
  return folded.hasMore ? 'more' : 'done';
}

/**
 * Folds all that is in the inbox now, and says whether there was anything. An empty inbox costs one query. A dataset
 * that an import or another server keeps locked for over `patienceMs` is left for the next time.
 */
export async function foldInbox(context: Context, database: Database, patienceMs: number = 0): Promise<boolean> {
  const datasets = await listWaitingDatasets(database.db);
  const failures: unknown[] = [];
  for (const waiting of datasets) {
    try {
      for (let waitedMs = 0; waitedMs <= patienceMs; ) {
        context.signal.throwIfAborted();
        const outcome = await foldOnce(context, database, waiting);
        if (outcome === 'done') break;
        if (outcome === 'locked') waitedMs += await sleep(LOCK_RETRY_MS, LOCK_RETRY_MS);
      }
    } catch (error) {
      // One dataset's trouble must not hold up the others.
      failures.push(error);
    }
  }
  if (failures.length > 0) throw failures[0];
  return datasets.length > 0;
}
