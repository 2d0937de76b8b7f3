/** Holds the hashes of all tokens and logins in memory, so that checking one seldom waits for the database. */
import { setTimeout as sleep } from 'node:timers/promises';
import type { Caller } from '../../core/caller.ts';
import { UserError } from '../../core/errors.ts';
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
const TIMEOUT_MS = 10_000;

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

  /** Fails unless the database answers. All who ask at one time share one look. */
  look(): Promise<void> {
    this.looking ??= new Promise<void>((resolve, reject) => {
      const fail = (cause?: unknown): void =>
        reject(Object.assign(new UserError('unavailable', 'The database does not answer.'), { cause }));
      const timer = setTimeout(fail, TIMEOUT_MS).unref();
      this.load()
        .then(resolve, fail)
        .finally(() => clearTimeout(timer));
    }).finally(() => {
      this.looking = undefined;
    });
    return this.looking;
  }

  private async load(): Promise<void> {
    const waitMs = this.triedMs + MIN_GAP_MS - performance.now();
    if (waitMs > 0) await sleep(waitMs);
    const startMs = performance.now();
    this.triedMs = startMs;
    const { db } = await this.services.database();
    const changed = (await keysFingerprint(db)) === this.fingerprint ? undefined : await listKeys(db);
    // This look was given up, and a later one knows better.
    if (startMs !== this.triedMs) return;
    if (changed !== undefined) {
      this.holders = new Map(changed.keys.map((key) => [key.hash.toString('base64'), holderOf(key)]));
      this.fingerprint = changed.fingerprint;
    }
    this.lookedMs = startMs;
  }
}
