import { sql } from 'kysely';
import type { SentPosition } from './live-inbox.ts';
import { visibleResultOfParticipant } from './results.ts';
import type { Db } from './schema.ts';

export interface SenderChoice {
  /** Exactly this one. */
  readonly participant?: string;
  readonly search?: string;
  readonly offset: number;
  readonly limit: number;
}

export interface Sender {
  readonly name: string;
  /** Null until the first data is folded. */
  readonly participantId: number | null;
  readonly protocol: string;
  readonly contactMs: number;
  readonly position: SentPosition | null;
  /** Changes with the diary and its corrections. Null if there is no diary. */
  readonly diaryVersion: string | null;
  /** Of accelerometers. */
  readonly samples: number;
}

/** A page of those who have sent data to a dataset, the latest contact first. */
export async function listSenders(
  db: Db,
  dataset: string,
  { participant, search = '', offset, limit }: SenderChoice,
): Promise<{ senders: Sender[]; total: number }> {
  const matching = sql`live_senders where dataset = ${dataset}
    and ${participant === undefined ? sql`true` : sql`participant = ${participant}`}
    and ${search === '' ? sql`true` : sql`strpos(lower(participant collate "default"), lower(${search})) > 0`}`;
  const { rows: senders } = await sql<Sender>`
    select participant as name, p.id as "participantId", protocol, contact_ms as "contactMs",
      case when time_ms is not null
        then json_build_object('timeMs', time_ms, 'lat', lat, 'lon', lon, 'accuracyM', accuracy_m)
      end as position,
      (select run_id from ${visibleResultOfParticipant('diary')}) || ' '
        || (select coalesce(sum(id), 0) from corrections where participant_id = p.id) as "diaryVersion",
      (select coalesce(sum(samples), 0)::bigint from streams where participant_id = p.id and sensor = 'accelerometer')
        as samples
    from (select * from ${matching} order by contact_ms desc, participant offset ${offset} limit ${limit}) as sender
    left join lateral (
      select id from participants
      where dataset_id = (select id from datasets where name = ${dataset}) and name = participant offset 0
    ) as p on true
    order by contact_ms desc, participant`.execute(db);
  const { rows } = await sql<{ total: number }>`select count(*) as total from ${matching}`.execute(db);
  return { senders, total: rows[0].total };
}

/** The datasets that phones have sent to. */
export async function listLiveDatasets(db: Db): Promise<{ id: number; name: string; revision: number }[]> {
  const { rows } = await sql<{ id: number; name: string; revision: number }>`
    select id, name, revision from datasets
    where exists (select from live_senders where dataset = name offset 0)`.execute(db);
  return rows;
}
