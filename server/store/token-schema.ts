import type { Generated } from 'kysely';
import type { Caller } from '../core/caller.ts';

export interface TokenTables {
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
}
