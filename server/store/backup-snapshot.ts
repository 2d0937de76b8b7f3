/** Reads the whole store as it was at one moment, while others go on writing. */
import { sql } from 'kysely';
import { errorCode } from '../core/errors.ts';
import {
  liftTimeLimits,
  listLockable,
  listSequences,
  listTables,
  type StoredSequence,
  type StoredTable,
} from './backup-catalog.ts';
import { copyTableOut } from './copy.ts';
import { type Database, inTransaction } from './database.ts';
import { listAppliedMigrations } from './migrate.ts';
import { STORE_SCHEMA } from './schema.ts';

export interface StoreSnapshot {
  readonly migrations: string[];
  readonly tables: StoredTable[];
  readonly sequences: StoredSequence[];
  /** A table's own rows, in the binary COPY format. One table at a time. */
  read(table: StoredTable): AsyncIterable<Uint8Array>;
}

const UNDEFINED_TABLE = '42P01';
const MAX_ATTEMPTS = 3;

export async function withStoreSnapshot<T>(
  database: Database,
  work: (snapshot: StoreSnapshot) => Promise<T>,
): Promise<T> {
  for (let attempt = 1; ; attempt++) {
    let hasBegun = false;
    try {
      return await database.session(async (session) => {
        const { db } = session;
        // The locks come before the snapshot, which does not shield a table from being dropped or truncated.
        const lock = `lock table ${(await listLockable(db, STORE_SCHEMA)).join()} in access share mode`;
        const read = async (): Promise<T> => {
          await liftTimeLimits(db);
          const tables = await listTables(db, STORE_SCHEMA);
          await sql`lock table ${sql.join(tables.map(({ name }) => sql.id(name)))} in access share mode`.execute(db);
          const migrations = await listAppliedMigrations(db);
          const sequences = await listSequences(db, STORE_SCHEMA);
          hasBegun = true;
          return work({
            migrations,
            tables,
            sequences,
            read: (table: StoredTable): AsyncIterable<Uint8Array> => copyTableOut(session, table),
          });
        };
        return inTransaction(session, read, `isolation level repeatable read read only; ${lock}`);
      });
    } catch (error) {
      // A run's own table came and went between the two locks.
      if (hasBegun || errorCode(error) !== UNDEFINED_TABLE || attempt === MAX_ATTEMPTS) throw error;
    }
  }
}
