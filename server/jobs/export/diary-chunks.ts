import type { Diary } from '../../analysis/diary/diary.ts';
import { tripsOf } from '../../analysis/diary/trips.ts';
import { countPoints } from '../../core/chunk.ts';
import { collect } from '../../core/concurrency.ts';
import {
  type ChunkSelection,
  countSelectedPoints,
  type SelectedChunk,
  streamSelectedChunks,
} from '../../store/chunk-selection.ts';
import { listTracks } from '../../store/track-list.ts';
import { type ParticipantDiary, readDiaries } from '../diary/read-diaries.ts';
import type { Period } from '../tracks/selection.ts';
import type { Export } from './table-source.ts';

export interface DiaryChunk {
  readonly chunk: SelectedChunk;
  /** The same object for all chunks of a participant; undefined if no run has seen them. */
  readonly diary?: ParticipantDiary;
}

/** A connection streams one query at a time, so this many diaries are held while their chunks pass. */
const HELD_DIARIES = 64;

function withWholeTrips({ fromMs, untilMs }: Period, diaries: readonly Diary[]): Period {
  const period = { fromMs, untilMs };
  for (const { startMs, endMs } of diaries.flatMap(tripsOf)) {
    if (fromMs !== undefined && endMs >= fromMs) period.fromMs = Math.min(period.fromMs ?? fromMs, startMs);
    if (untilMs !== undefined && startMs < untilMs) period.untilMs = Math.max(period.untilMs ?? untilMs, endMs + 1);
  }
  return period;
}

/** The selected chunks, and the others of any trip that reaches into the period, each with its participant's diary. */
export async function* streamDiaryChunks(
  { context, session }: Export,
  selection: ChunkSelection,
): AsyncGenerator<DiaryChunk> {
  const { datasetId } = selection;
  const chosen = selection.participantIds && new Set(selection.participantIds);
  const ids = (await listTracks(session.db, datasetId)).map(({ id }) => id).filter((id) => chosen?.has(id) ?? true);
  const points = await countSelectedPoints(session.db, selection);
  let pointsDone = 0;
  for (let start = 0; start < ids.length; start += HELD_DIARIES) {
    const participantIds = ids.slice(start, start + HELD_DIARIES);
    const diaries = await collect(readDiaries(session, datasetId, participantIds));
    const diaryOf = new Map(diaries.map((diary) => [diary.participant, diary]));
    for await (const chunks of streamSelectedChunks(session, {
      ...selection,
      ...withWholeTrips(selection, diaries),
      participantIds,
    })) {
      context.signal.throwIfAborted();
      for (const chunk of chunks) yield { chunk, diary: diaryOf.get(chunk.participant) };
      pointsDone += countPoints(chunks);
      context.progress.update('Exporting', Math.min(pointsDone, points), points);
    }
  }
}
