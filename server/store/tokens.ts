import { sql } from 'kysely';
import type { Caller } from '../core/caller.ts';
import type { Page } from '../core/page.ts';
import type { Db } from './schema.ts';

export interface TokenRecord {
  readonly id: number;
  readonly role: Caller['role'];
  readonly dataset: string | null;
  readonly participant: string | null;
  readonly name: string;
  readonly createdAt: Date;
}

export interface TokenFilter extends Partial<Page> {
  readonly dataset?: string;
}

/** A token, or a login that was made with it. */
export interface Key extends Pick<TokenRecord, 'id' | 'role' | 'dataset' | 'participant'> {
  readonly hash: Buffer;
  /** Null for a token. */
  readonly expiresAt: Date | null;
}

const TOKEN = ['id', 'role', 'dataset', 'participant', 'name', 'created_at as createdAt'] as const;
const MAX_LOGINS_PER_TOKEN = 100;

/** The records come in the order of `tokens`. */
export async function insertTokens(
  db: Db,
  tokens: readonly (Omit<TokenRecord, 'id' | 'createdAt'> & { readonly hash: Buffer })[],
): Promise<TokenRecord[]> {
  const records = await db.insertInto('tokens').values(tokens).returning(TOKEN).execute();
  return records.sort((a, b) => a.id - b.id);
}

/** In order of id. `total` counts all pages. */
export async function listTokens(
  db: Db,
  { dataset, offset = 0, limit }: TokenFilter,
): Promise<{ tokens: TokenRecord[]; total: number }> {
  const all = db.selectFrom('tokens');
  const matching = dataset === undefined ? all : all.where('dataset', '=', dataset);
  const tokens = await matching
    .select(TOKEN)
    .orderBy('id')
    .offset(offset)
    .limit(limit ?? null)
    .execute();
  const { total } = await matching.select(sql<number>`count(*)`.as('total')).executeTakeFirstOrThrow();
  return { tokens, total };
}

export async function hasLoginToken(db: Db): Promise<boolean> {
  return (await db.selectFrom('tokens').select('id').where('role', '<>', 'send').limit(1).execute()).length > 0;
}

/** Gives the ids that there were. */
export async function deleteTokens(db: Db, ids: readonly number[]): Promise<number[]> {
  const deleted = await db.deleteFrom('tokens').where('id', 'in', ids).returning('id').execute();
  return deleted.map(({ id }) => id);
}

/** Also clears away the logins that have expired, and the token's oldest if it has too many. */
export async function insertLogin(db: Db, hash: Buffer, tokenId: number, expiresAt: Date): Promise<void> {
  await sql`
    with cleared as (
      delete from logins where expires_at < now() or hash in (
        select hash from logins where token_id = ${tokenId} order by expires_at desc offset ${MAX_LOGINS_PER_TOKEN - 1}))
    insert into logins (hash, token_id, expires_at)
    select ${hash}, id, ${expiresAt} from tokens where id = ${tokenId} for key share`.execute(db);
}

export async function deleteLogin(db: Db, hash: Buffer): Promise<void> {
  await db.deleteFrom('logins').where('hash', '=', hash).execute();
}

/** Changes whenever a token or login comes or goes, whoever does it. Their rows are never updated. */
export async function keysFingerprint(db: Db): Promise<string> {
  const { rows } = await sql<{ fingerprint: string }>`
    select coalesce(sum(hashtextextended(hash::text, 0)), 0)::text as fingerprint
    from (select hash from tokens union all select hash from logins) keys`.execute(db);
  return rows[0].fingerprint;
}

/** All tokens and logins, with their fingerprint of the same moment. */
export function listKeys(db: Db): Promise<{ readonly fingerprint: string; readonly keys: Key[] }> {
  return db
    .transaction()
    .setIsolationLevel('repeatable read')
    .execute(async (snapshot) => {
      const { rows } = await sql<Key>`
      select hash, id, role, dataset, participant, null as "expiresAt" from tokens
      union all
      select logins.hash, id, role, dataset, participant, expires_at
      from logins join tokens on id = token_id`.execute(snapshot);
      return { keys: rows, fingerprint: await keysFingerprint(snapshot) };
    });
}
