/** The second pass of an import: buckets become tracks, and go into the database. */
import { countPoints } from '../../core/chunk.ts';
import type { NewTrack } from '../../formats/chunk/assemble-tracks.ts';
import { SMALL_CHUNK_POINTS } from '../../formats/chunk/chunking.ts';
import { insertChunks, readTrackChunksAround, retireChunks } from '../../store/chunks.ts';
import type { Session } from '../../store/database.ts';
import type { Dataset } from '../../store/datasets.ts';
import { changeParticipants, findParticipantIds } from '../../store/participants.ts';
import type { Context } from '../context.ts';
import type { Threads } from '../threads.ts';
import { assembleBuckets } from './assemble.ts';
import type { TrackChange } from './merge-with-stored.ts';
import type { PointFile } from './point-inputs.ts';

export interface StoredTracks {
  participants: number;
  participantsChanged: number;
  pointsAdded: number;
  /** The least of the ids. */
  firstParticipant: string;
}

function spanOf({ chunks }: NewTrack): { firstMs: number; lastMs: number } {
  return { firstMs: chunks[0].firstMs, lastMs: chunks[chunks.length - 1].lastMs };
}

/** For each track, how it changes what is stored: it is merged with the chunks it overlaps, and small ones beside it. */
async function changesOf(
  session: Session,
  threads: Threads,
  dataset: Dataset,
  tracks: readonly NewTrack[],
): Promise<TrackChange[]> {
  const changes = tracks.map(
    ({ chunks }): TrackChange => ({ added: chunks, retiredIds: [], pointsAdded: countPoints(chunks) }),
  );
  if (dataset.revision === 0) return changes;
  const ids = await findParticipantIds(
    session.db,
    dataset.id,
    tracks.map((track) => track.participant),
  );
  const known = tracks.flatMap((track, index) => {
    const participantId = ids.get(track.participant);
    return participantId === undefined ? [] : { index, participantId, ...spanOf(track) };
  });
  const stored = await readTrackChunksAround(session, known, SMALL_CHUNK_POINTS);
  const overlapping = known.filter(({ participantId }) => stored.has(participantId));
  const merged = await threads.run(
    'mergeWithStored',
    overlapping.map(({ index, participantId }) => ({
      stored: stored.get(participantId) ?? [],
      arrived: tracks[index].chunks,
    })),
  );
  for (const [i, { index }] of overlapping.entries()) changes[index] = merged[i];
  return changes;
}

async function applyChanges(
  session: Session,
  dataset: Dataset,
  changed: readonly (NewTrack & TrackChange)[],
): Promise<void> {
  const revision = dataset.revision + 1;
  const ids = await changeParticipants(
    session.db,
    dataset.id,
    revision,
    changed.map((track) => ({
      name: track.participant,
      hasSteps: track.hasSteps,
      pointsAdded: track.pointsAdded,
      ...spanOf(track),
    })),
  );
  await retireChunks(
    session.db,
    changed.flatMap((track) => track.retiredIds),
    revision,
  );
  await insertChunks(
    session,
    revision,
    changed.map(({ participant, added }) => ({ participantId: ids.get(participant) as number, chunks: added })),
  );
}

/** Stores tracks under the dataset's next revision, and gives the changes of those that had anything new. */
export async function mergeTracks(
  session: Session,
  threads: Threads,
  dataset: Dataset,
  tracks: readonly NewTrack[],
): Promise<TrackChange[]> {
  const changes = await changesOf(session, threads, dataset, tracks);
  const changed = tracks
    .map((track, index) => ({ ...track, ...changes[index] }))
    .filter(({ added }) => added.length > 0);
  await applyChanges(session, dataset, changed);
  return changed;
}

/** Stores the files' points under the dataset's next revision, inside the caller's transaction. */
export async function storeTracks(
  context: Context,
  session: Session,
  dataset: Dataset,
  files: readonly PointFile[],
): Promise<StoredTracks> {
  const { threads } = context.services;
  const bucketed = files.map(({ blocks, layout }) => ({ blocks, hasSteps: layout.fields.steps !== undefined }));
  const stored: StoredTracks = { participants: 0, participantsChanged: 0, pointsAdded: 0, firstParticipant: '' };
  for await (const tracks of assembleBuckets(context, bucketed, 'Storing')) {
    const changed = await mergeTracks(session, threads, dataset, tracks);
    for (const { participant } of tracks) {
      if (stored.participants++ === 0 || participant < stored.firstParticipant) stored.firstParticipant = participant;
    }
    stored.participantsChanged += changed.length;
    stored.pointsAdded += changed.reduce((sum, track) => sum + track.pointsAdded, 0);
  }
  return stored;
}
