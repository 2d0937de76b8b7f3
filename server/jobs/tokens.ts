/** Tokens, and the page's logins. Only the hash of a secret is stored. */
import { hash, randomBytes } from 'node:crypto';
import type { Caller } from '../core/caller.ts';
import { UserError } from '../core/errors.ts';
import { formatCount, listed, quoted } from '../core/wording.ts';
import { LIMITS } from '../formats/limits.ts';
import * as store from '../store/tokens.ts';
import type { Context } from './context.ts';
import { checkDatasetName } from './datasets.ts';

export type { TokenRecord } from '../store/tokens.ts';

export interface NewToken extends store.TokenRecord {
  /** The secret, which cannot be shown again. */
  readonly token: string;
}

const MAX_TOKENS_AT_ONCE = 10_000;
export const MAX_TOKEN_ID = 2 ** 31 - 1;
export const LOGIN_SECONDS = 7 * 24 * 3600;

/** 160 bits, in letters and digits that need no escaping. The prefix lets scanners for leaked secrets know it. */
function newSecret(): string {
  return `mt_${randomBytes(20).toString('hex')}`;
}

/** A fast hash with no salt will do, since secrets are random and far too many to try. */
export function hashOf(secret: string): Buffer {
  return hash('sha256', secret, 'buffer');
}

function checkCaller(caller: Caller): void {
  if (caller.role !== 'manage') checkDatasetName(caller.dataset);
  if (caller.role !== 'send') return;
  const id = caller.participant;
  if (/^\P{Cc}+$/u.test(id) && id === id.trim() && id.length <= LIMITS.participantIdLength) return;
  throw new UserError(
    'usage',
    `${quoted(id)} cannot be a participant's id. Use 1 to ${LIMITS.participantIdLength} printable characters.`,
  );
}

/** Makes a token for each caller, or none at all. */
export async function createTokens(
  { services }: Context,
  callers: readonly Caller[],
  name: string = '',
): Promise<NewToken[]> {
  if (callers.length === 0 || callers.length > MAX_TOKENS_AT_ONCE) {
    throw new UserError('usage', `Name 1 to ${formatCount(MAX_TOKENS_AT_ONCE)} participants.`);
  }
  callers.forEach(checkCaller);
  const secrets = callers.map(newSecret);
  const rows = callers.map((caller, index) => ({
    dataset: null,
    participant: null,
    ...caller,
    name,
    hash: hashOf(secrets[index]),
  }));
  const records = await store.insertTokens((await services.database()).db, rows);
  return records.map((record, index) => ({ ...record, token: secrets[index] }));
}

export async function listTokens(
  { services }: Context,
  filter: store.TokenFilter,
): ReturnType<typeof store.listTokens> {
  return store.listTokens((await services.database()).db, filter);
}

export async function canAnyoneLogIn({ services }: Context): Promise<boolean> {
  return store.hasLoginToken((await services.database()).db);
}

/** Revokes all these tokens and ends their logins, or fails and revokes none. */
export async function revokeTokens({ services }: Context, ids: readonly number[]): Promise<void> {
  await (await services.database()).transaction(async ({ db }) => {
    const revoked = new Set(await store.deleteTokens(db, ids));
    const unknown = ids.filter((id) => !revoked.has(id)).map(String);
    if (unknown.length > 0) throw new UserError('not-found', `There is no token ${listed(unknown)}. None was revoked.`);
  });
}

/** Gives the login's own secret, so that the browser need not keep the token. */
export async function logIn({ services }: Context, tokenId: number): Promise<string> {
  const secret = newSecret();
  const expiresAt = new Date(Date.now() + LOGIN_SECONDS * 1000);
  await store.insertLogin((await services.database()).db, hashOf(secret), tokenId, expiresAt);
  return secret;
}

export async function logOut({ services }: Context, secret: string): Promise<void> {
  await store.deleteLogin((await services.database()).db, hashOf(secret));
}
