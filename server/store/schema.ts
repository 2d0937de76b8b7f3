import type { ColumnType, Generated, Kysely } from 'kysely';
import type { Correction } from '../analysis/diary/corrections.ts';
import type { LegMode } from '../analysis/diary/diary.ts';
import type { Caller } from '../core/caller.ts';
import type { Counts } from '../core/chunk.ts';
import type { StreamSource } from '../core/motion.ts';

/** The tables live here, apart from the views in `modetrail` that users read. */
export const STORE_SCHEMA = 'modetrail_store';
export const QUEUE_SCHEMA = 'modetrail_queue';

export type RunStatus = 'running' | 'done' | 'failed' | 'cancelled' | 'interrupted';

type Json<T> = ColumnType<T, string, string>;

/** The tables that the migrations make. Every bigint is read as a number. */
export interface Schema {
  datasets: {
    id: Generated<number>;
    name: string;
    revision: Generated<number>;
    time_zone: Generated<string>;
    time_zone_is_given: Generated<boolean>;
    created_at: Generated<Date>;
  };
  dataset_columns: { dataset_id: number; name: string; position: Generated<number>; is_numeric: boolean };
  participants: {
    id: Generated<number>;
    dataset_id: number;
    name: string;
    revision: number;
    has_steps: boolean;
    points: number;
    /** Both are null for a participant with no points, whom all queries about tracks leave out. */
    first_ms: number;
    last_ms: number;
  };
  chunks: {
    id: Generated<number>;
    participant_id: number;
    first_ms: number;
    last_ms: number;
    points: number;
    added_revision: number;
    retired_revision: number | null;
    data: Buffer;
  };
  rejects: {
    id: Generated<number>;
    dataset_id: number;
    file_fingerprint: string;
    file: string;
    line: number;
    reason: string;
    text: string;
  };
  runs: {
    id: Generated<number>;
    dataset_id: number;
    method: string;
    parameters: Json<object>;
    revision: number;
    status: Generated<RunStatus>;
    has_own_table: Generated<boolean>;
    summary: ColumnType<Counts | null, undefined, string>;
    error: string | null;
    started_at: Generated<Date>;
    finished_at: Date | null;
  };
  partitions: {
    run_id: number;
    number: number;
    participant_ids: number[];
    points: number;
    is_done: Generated<boolean>;
  };
  results: { run_id: number; participant_id: number; summary: Json<Counts>; data: Buffer | null };
  result_chunks: { chunk_id: number; run_id: number; data: Buffer };
  models: { name: string; digest: string; model: string; created_at: Generated<Date> };
  corrections: {
    id: Generated<number>;
    participant_id: number;
    start_ms: number;
    end_ms: number;
    mode: LegMode;
    created_at: Generated<Date>;
  };
  cohorts: {
    dataset_id: number;
    sources: Json<object>;
    totals: Json<object>;
    density: Json<object>;
    built_at: Date;
    build_ms: number;
  };
  cohort_tiles: {
    dataset_id: number;
    method: string;
    z: number;
    x: number;
    y: number;
    peak_passes: number;
    data: Buffer;
  };
  cohort_flows: {
    dataset_id: number;
    cell_m: number;
    origin: string;
    destination: string;
    origin_lat: number;
    origin_lon: number;
    destination_lat: number;
    destination_lon: number;
    participants: number;
    mode_trips: number[];
  };
  cohort_participants: {
    participant_id: number;
    dataset_id: number;
    name: string;
    points: number;
    first_day: string | null;
    last_day: string | null;
    days: number;
    coverage: number;
    trips: number;
    distance_m: number;
    mode_distances_m: number[];
    corrections: Json<Correction[] | null>;
  };
  streams: {
    id: Generated<number>;
    participant_id: number;
    sensor: StreamSource['sensor'];
    device_type: StreamSource['deviceType'];
    device_model: string;
    device: string;
    has_gravity: boolean;
    samples: number;
    first_ms: number;
    last_ms: number;
  };
  stream_chunks: {
    id: Generated<number>;
    stream_id: number;
    first_ms: number;
    last_ms: number;
    samples: number;
    data: Buffer;
  };
  motion_models: Schema['models'];
  live_inbox: { id: Generated<number>; dataset: string; participant: string; data: string };
  live_senders: {
    dataset: string;
    participant: string;
    protocol: string;
    contact_ms: number;
    time_ms: number | null;
    lat: number | null;
    lon: number | null;
    accuracy_m: number | null;
  };
  tokens: {
    id: Generated<number>;
    hash: Buffer;
    role: Caller['role'];
    dataset: string | null;
    participant: string | null;
    name: Generated<string>;
    created_at: Generated<Date>;
  };
  /** The page's sessions. */
  logins: { hash: Buffer; token_id: number; expires_at: Date };
  workers: { id: string; application_name: string; seen_at: Generated<Date> };
}

export type Db = Kysely<Schema>;
