/** Merges new samples into a dataset's streams. */
import { countPoints } from '../../../core/chunk.ts';
import { sumBy } from '../../../core/sum.ts';
import { SMALL_CHUNK_POINTS } from '../../../formats/chunk/chunking.ts';
import { periodStartMs, type StreamChunks } from '../../../formats/motion/stream-parts.ts';
import type { Session } from '../../../store/database.ts';
import { type Dataset, setRevision } from '../../../store/datasets.ts';
import { changeParticipants } from '../../../store/participants.ts';
import { changeStreams, readChunksAround } from '../../../store/stream-writes.ts';
import type { Context } from '../../context.ts';
import type { TrackChange } from '../../import/merge-with-stored.ts';
import type { StreamSamples } from './encode-samples.ts';

async function changesOf(
  { services }: Context,
  session: Session,
  dataset: Dataset,
  parts: readonly StreamChunks[],
): Promise<TrackChange[]> {
  const spans = parts.map(({ participant, source, chunks }) => ({
    ...source,
    participant,
    firstMs: chunks[0].firstMs,
    lastMs: chunks[chunks.length - 1].lastMs,
    joinFromMs: periodStartMs(chunks[0].firstMs),
  }));
  const stored = await readChunksAround(session, dataset.id, spans, SMALL_CHUNK_POINTS);
  const changes = parts.map(
    ({ chunks }): TrackChange => ({ added: chunks, retiredIds: [], pointsAdded: countPoints(chunks) }),
  );
  const meeting = [...parts.keys()].filter((index) => stored[index].length > 0);
  if (meeting.length === 0) return changes;
  const overlaps = meeting.map((index) => ({ stored: stored[index], arrived: parts[index].chunks }));
  for (const [i, change] of (await services.threads.run('mergeWithStored', overlaps)).entries())
    changes[meeting[i]] = change;
  return changes;
}

/**
 * Stores parts of streams, each of another stream or period, and gives the number of samples that were new. The dataset
 * and the participants that changed get its next revision.
 */
export async function storeParts(
  context: Context,
  session: Session,
  dataset: Dataset,
  parts: readonly StreamChunks[],
): Promise<number> {
  const changes = await changesOf(context, session, dataset, parts);
  const changed = parts.map((part, index) => ({ ...part, ...changes[index] })).filter(({ added }) => added.length > 0);
  if (changed.length === 0) return 0;
  const revision = dataset.revision + 1;
  const names = [...new Set(changed.map(({ participant }) => participant))];
  const noPoints = { hasSteps: false, pointsAdded: 0, firstMs: null, lastMs: null };
  const ids = await changeParticipants(
    session.db,
    dataset.id,
    revision,
    names.map((name) => ({ name, ...noPoints })),
  );
  await changeStreams(
    session,
    changed.map(({ participant, source, added, retiredIds, pointsAdded }) => ({
      ...source,
      participantId: ids.get(participant) as number,
      added,
      removedIds: retiredIds,
      samplesAdded: pointsAdded,
    })),
  );
  await setRevision(session.db, dataset.id, revision);
  return sumBy(changed, ({ pointsAdded }) => pointsAdded);
}

/** Merges tables of samples into their streams, inside `withImportLock`. Gives the number of samples that were new. */
export async function storeSamples(
  context: Context,
  session: Session,
  dataset: Dataset,
  tables: readonly StreamSamples[],
): Promise<number> {
  return storeParts(context, session, dataset, await context.services.threads.run('encodeStreamParts', tables));
}
