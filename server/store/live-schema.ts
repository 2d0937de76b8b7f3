import type { Generated } from 'kysely';

export interface LiveTables {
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
}
