/** The second pass of an import: buckets become tracks, and go into the database. */
import { countPoints } from '../../core/chunk.ts';
import { mapAhead } from '../../core/concurrency.ts';
import type { BucketSlice, NewTrack } from '../../formats/chunk/assemble-tracks.ts';
import { BUCKETS } from '../../formats/chunk/buckets.ts';
import { insertChunks, readOverlappingChunks, retireChunks } from '../../store/chunks.ts';
import type { Session } from '../../store/database.ts';
import type { Dataset } from '../../store/datasets.ts';
import { changeParticipants, findParticipantIds } from '../../store/participants.ts';
import type { Context } from '../context.ts';
import type { Threads } from '../threads.ts';
import type { TrackChange } from './merge-with-stored.ts';
import type { ReadFile } from './read-file.ts';

export interface StoredTracks {
  participants: number;
  participantsChanged: number;
  pointsAdded: number;
  /** The least of the ids. */
  firstParticipant: string;
}

interface BucketRange {
  readonly first: number;
  readonly end: number;
  readonly bytes: number;
}

const RANGE_BYTES = 2 << 20;

function bucketRanges(files: readonly ReadFile[]): BucketRange[] {
  const bytesBefore = new Float64Array(BUCKETS + 1);
  for (const { starts } of files.flatMap((file) => file.blocks)) {
    for (let bucket = 0; bucket <= BUCKETS; bucket++) bytesBefore[bucket] += starts[bucket];
  }
  const ranges: BucketRange[] = [];
  for (let first = 0, end = 1; end <= BUCKETS; end++) {
    const bytes = bytesBefore[end] - bytesBefore[first];
    if (bytes < RANGE_BYTES && (end < BUCKETS || bytes === 0)) continue;
    ranges.push({ first, end, bytes });
    first = end;
  }
  return ranges;
}

function slicesOf(files: readonly ReadFile[], { first, end, bytes }: BucketRange): BucketSlice[] {
  const space = new Uint8Array(bytes);
  const slices: BucketSlice[] = [];
  let at = 0;
  for (const { layout, blocks } of files) {
    for (const { starts, buckets } of blocks) {
      if (starts[first] === starts[end]) continue;
      const slice = space.subarray(at, at + starts[end] - starts[first]);
      buckets(starts[first], starts[end], slice);
      slices.push({ bytes: slice, hasSteps: layout.fields.steps !== undefined });
      at += slice.length;
    }
  }
  return slices;
}

function spanOf({ chunks }: NewTrack): { firstMs: number; lastMs: number } {
  return { firstMs: chunks[0].firstMs, lastMs: chunks[chunks.length - 1].lastMs };
}

/** For each track, how it changes what is stored: where the two overlap in time, they are merged. */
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
  const stored = await readOverlappingChunks(session, known);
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

/** Stores the files' points under the dataset's next revision, inside the caller's transaction. */
export async function storeTracks(
  context: Context,
  session: Session,
  dataset: Dataset,
  files: readonly ReadFile[],
): Promise<StoredTracks> {
  const { threads } = context.services;
  const ranges = bucketRanges(files);
  const stored: StoredTracks = { participants: 0, participantsChanged: 0, pointsAdded: 0, firstParticipant: '' };
  let rangesDone = 0;
  for await (const tracks of mapAhead(ranges, threads.count + 1, async (range) =>
    threads.run('assembleTracks', slicesOf(files, range), 'hand-over'),
  )) {
    context.signal.throwIfAborted();
    const changes = await changesOf(session, threads, dataset, tracks);
    const changed = tracks
      .map((track, index) => ({ ...track, ...changes[index] }))
      .filter(({ added }) => added.length > 0);
    await applyChanges(session, dataset, changed);
    for (const { participant } of tracks) {
      if (stored.participants++ === 0 || participant < stored.firstParticipant) stored.firstParticipant = participant;
    }
    stored.participantsChanged += changed.length;
    stored.pointsAdded += changed.reduce((sum, track) => sum + track.pointsAdded, 0);
    context.progress.update('Storing', ++rangesDone, ranges.length);
  }
  return stored;
}
