import { UserError } from '../../core/errors.ts';

/** Beyond this many, the keys that have not been seen for longest are forgotten. */
const MAX_KEYS = 100_000;

/** A token bucket for each key, kept as the time at which it will be full again. */
export class RateLimit<Key> {
  private readonly stepMs: number;
  private readonly burstMs: number;
  private recent = new Map<Key, number>();
  private older = new Map<Key, number>();

  /** `perSecond` is 1 or more, so whoever is refused may try again in a second. */
  constructor(perSecond: number, burst: number) {
    this.stepMs = 1000 / perSecond;
    this.burstMs = (burst - 1) * this.stepMs;
  }

  isSpent(key: Key, nowMs: number = performance.now()): boolean {
    return this.fullMs(key) - nowMs > this.burstMs;
  }

  /** Counts one use, or fails with `complaint`. */
  spend(key: Key, complaint: string, nowMs: number = performance.now()): void {
    if (this.isSpent(key, nowMs)) throw new UserError('too-many', `${complaint} Try again in a moment.`);
    this.recent.set(key, Math.max(this.fullMs(key), nowMs) + this.stepMs);
    if (this.recent.size < MAX_KEYS) return;
    this.older = this.recent;
    this.recent = new Map();
  }

  private fullMs(key: Key): number {
    return this.recent.get(key) ?? this.older.get(key) ?? -Infinity;
  }
}
