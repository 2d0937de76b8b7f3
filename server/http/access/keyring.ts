/** Holds the hashes of all tokens and logins in memory, so that checking one seldom waits for the database. */
import { setTimeout as sleep } from 'node:timers/promises';
import type { Caller } from '../../core/caller.ts';
import type { Services } from '../../jobs/context.ts';
import { hashOf } from '../../jobs/tokens.ts';
import { type Key, keysFingerprint, listKeys } from '../../store/tokens.ts';

export interface Holder {
  readonly tokenId: number;
  readonly caller: Caller;
  /** Of a login. A token has none. */
  readonly expiresMs?: number;
}

/** A token that another process revoked is good for at most this long. */
const MAX_AGE_MS = 1000;
/** However many unknown tokens come, the database is asked no more often. */
const MIN_GAP_MS = 50;
const READY_TIMEOUT_MS = 3000;

function holderOf({ id, role, dataset, participant, expiresAt }: Key): Holder {
  const caller = { role, ...(dataset !== null && { dataset }), ...(participant !== null && { participant }) } as Caller;
  return { tokenId: id, caller, expiresMs: expiresAt?.getTime() };
}

export class Keyring {
  private readonly services: Services;
  private holders = new Map<string, Holder>();
  private fingerprint = '';
  /** When the last look at the database that succeeded began. */
  private lookedMs = -Infinity;
  private expiredMs = -Infinity;
  private triedMs = -Infinity;
  private looking?: Promise<void>;

  constructor(services: Services) {
    this.services = services;
  }

  /** If it `mayBeNew`, an unknown secret gets a second look, since another process may have just made it. */
  async find(secret: string, mayBeNew: () => boolean): Promise<Holder | undefined> {
    const nowMs = performance.now();
    const hash = hashOf(secret).toString('base64');
    const dueMs = !this.holders.has(hash) && mayBeNew() ? nowMs : Math.max(nowMs - MAX_AGE_MS, this.expiredMs);
    while (this.lookedMs < dueMs) await this.look();
    // Looks ahead of need, so that under load no request waits. A failure shows once a request must.
    if (nowMs - this.lookedMs > MAX_AGE_MS / 2 && this.looking === undefined) this.look().catch(() => {});
    const holder = this.holders.get(hash);
    return (holder?.expiresMs ?? Infinity) > Date.now() ? holder : undefined;
  }

  /** Makes a change by this process count from the next request on. */
  expire(): void {
    this.expiredMs = performance.now();
  }

  /** Anyone may ask, so this shares the looks, and their limit. */
  reachesDatabase(): Promise<boolean> {
    const looked = this.look().then(
      () => true,
      () => false,
    );
    return Promise.race([looked, sleep(READY_TIMEOUT_MS, false, { ref: false })]);
  }

  private look(): Promise<void> {
    this.looking ??= this.load().finally(() => {
      this.looking = undefined;
    });
    return this.looking;
  }

  private async load(): Promise<void> {
    const waitMs = this.triedMs + MIN_GAP_MS - performance.now();
    if (waitMs > 0) await sleep(waitMs);
    this.triedMs = performance.now();
    const database = await this.services.database();
    if ((await keysFingerprint(database.db)) !== this.fingerprint) {
      const { fingerprint, keys } = await listKeys(database.db);
      this.holders = new Map(keys.map((key) => [key.hash.toString('base64'), holderOf(key)]));
      this.fingerprint = fingerprint;
    }
    this.lookedMs = this.triedMs;
  }
}
