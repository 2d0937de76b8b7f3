import { sql } from 'kysely';
import { copyOut, idList } from './copy.ts';
import type { Session } from './database.ts';
import { visibleResultOfParticipant } from './results.ts';

/** A chunk that the last complete diary run saw. */
export interface DiaryTrackChunk {
  readonly data: Uint8Array;
  readonly diary: Uint8Array;
  /** If they were asked for, and their last complete run saw it too. */
  readonly rules?: Uint8Array;
}

/** The tracks that some participants' diaries were made from, by the participants' names. */
export async function readDiaryTracks(
  session: Session,
  participantIds: readonly number[],
  withRules: boolean,
): Promise<Map<string, DiaryTrackChunk[]>> {
  const [diary, rules] = ['diary', 'rules'].map(
    (method) => sql`select data from result_chunks
      where chunk_id = c.id and run_id = (select run_id from ${visibleResultOfParticipant(method)})`,
  );
  const query = sql`
    select p.name, c.data, diary.data, ${withRules ? sql`(${rules})` : sql`null::bytea`}
    from participants p,
      lateral (select id, first_ms, data from chunks where participant_id = p.id offset 0) as c,
      lateral (${diary} offset 0) as diary
    where p.id = any(${idList(participantIds)})
    order by p.id, c.first_ms`;
  const tracks = new Map<string, DiaryTrackChunk[]>();
  for await (const rows of copyOut(session, { compile: () => query.compile(session.db) }, 1 << 20)) {
    for (const [name, data, diary, rules] of rows) {
      const chunk = { data: data as Buffer, diary: diary as Buffer, rules: rules ?? undefined };
      if (!tracks.get(String(name))?.push(chunk)) tracks.set(String(name), [chunk]);
    }
  }
  return tracks;
}
