/** Takes whole tracks through the threads, a few at a time, for operations that store no results. */
import { countPoints } from '../../core/chunk.ts';
import { mapAhead } from '../../core/concurrency.ts';
import type { Dataset } from '../../store/datasets.ts';
import { getParticipantIds } from '../../store/participants.ts';
import type { Db } from '../../store/schema.ts';
import { type ListedTrack, listTracks } from '../../store/track-list.ts';
import type { Context } from '../context.ts';

export interface TrackChoice {
  readonly dataset: string;
  /** Only these participants. */
  readonly participants?: readonly string[];
  readonly except?: readonly string[];
}

const BATCH_POINTS = 300_000;

/** Tells by a participant's id whether a choice includes them. Fails if it names someone unknown. */
export async function participantFilter(
  db: Db,
  dataset: Dataset,
  choice: TrackChoice,
): Promise<(id: number) => boolean> {
  const only = choice.participants && new Set(await getParticipantIds(db, dataset, choice.participants));
  const except = new Set(await getParticipantIds(db, dataset, choice.except ?? []));
  return (id: number): boolean => (only?.has(id) ?? true) && !except.has(id);
}

export async function chooseTracks(db: Db, dataset: Dataset, choice: TrackChoice): Promise<ListedTrack[]> {
  const isChosen = await participantFilter(db, dataset, choice);
  return (await listTracks(db, dataset.id)).filter(({ id }) => isChosen(id));
}

function* batchesOf<Track extends ListedTrack>(tracks: readonly Track[]): Generator<Track[]> {
  for (let start = 0, end = 0; start < tracks.length; start = end) {
    for (let points = 0; end < tracks.length && points < BATCH_POINTS; end++) points += tracks[end].points;
    yield tracks.slice(start, end);
  }
}

/** Gives what `compute` makes of each batch, in order. Only one `read` is under way at a time, as a session needs. */
export async function* mapBatches<Track extends ListedTrack, Input, Result>(
  { services, signal, progress }: Context,
  stage: string,
  tracks: readonly Track[],
  read: (batch: readonly Track[]) => Promise<Input>,
  compute: (input: Input) => Promise<Result>,
): AsyncGenerator<Result> {
  const points = countPoints(tracks);
  let pointsDone = 0;
  const inputs = mapAhead(batchesOf(tracks), 1, async (batch) => ({ batch, input: await read(batch) }));
  yield* mapAhead(inputs, services.threads.count + 2, async ({ batch, input }) => {
    signal.throwIfAborted();
    const result = await compute(input);
    pointsDone += countPoints(batch);
    progress.update(stage, pointsDone, points);
    return result;
  });
}
