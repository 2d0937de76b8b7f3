import { tripsOf } from '../../analysis/diary/trips.ts';
import { formatDay, TimeZone } from '../../core/time-zone.ts';
import { listChunkSpans, readChunkData } from '../../store/track-chunks.ts';
import type { Context } from '../context.ts';
import { readSubject, type SubjectRequest } from './subject.ts';

export interface TrackDay {
  readonly day: string;
  readonly trips: number | null;
}

/** The days on which a participant has points. A chunk is read only if its ends leave a day between them in doubt. */
export async function listTrackDays(context: Context, request: SubjectRequest): Promise<TrackDay[]> {
  const { dataset, diary, ends, chunks } = await readSubject(context, request, async (session, subject) => {
    const zone = TimeZone.named(subject.dataset.timeZone);
    const spans = await listChunkSpans(session.db, subject.participantId);
    const ends = spans.map(({ firstMs, lastMs }) => [zone.dayNumberOf(firstMs), zone.dayNumberOf(lastMs)]);
    const inDoubt = spans.filter((_, index) => ends[index][1] - ends[index][0] > 1).map(({ id }) => id);
    return { ends, chunks: await readChunkData(session, inDoubt) };
  });
  const { timeZone } = dataset;
  const between = chunks.length > 0 ? await context.services.pageThreads.run('chunkDays', { chunks, timeZone }) : [];
  const trips = new Map<number, number>();
  for (const { startMs } of diary ? tripsOf(diary) : []) {
    const day = TimeZone.named(timeZone).dayNumberOf(startMs);
    trips.set(day, (trips.get(day) ?? 0) + 1);
  }
  return [...new Set([...ends.flat(), ...between])]
    .sort((a, b) => a - b)
    .map((day) => ({ day: formatDay(day), trips: diary ? (trips.get(day) ?? 0) : null }));
}
