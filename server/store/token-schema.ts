import type { Generated } from 'kysely';
import type { Caller } from '../core/caller.ts';

export interface TokenTables {
  tokens: {
    id: Generated<number>;
    hash: Buffer;
    role: Caller['role'];
    dataset: string | null;
    participant: string | null;
    created_at: Generated<Date>;
  };
}
