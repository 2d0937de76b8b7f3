import { setTimeout as sleep } from 'node:timers/promises';

export interface Pace {
  /** The rest after a turn is this many times as long as the turn took, within the two bounds. */
  readonly restFactor: number;
  readonly minRestMs: number;
  readonly maxRestMs: number;
  /** With no call of `wake`, the next turn comes this long after the rest. */
  readonly idleMs: number;
}

/** Background work that is repeated, and throttled by its own cost. */
export class Chore {
  private readonly stopping = new AbortController();
  private readonly running: Promise<void>;
  private woken = new AbortController();

  /** Of failures in a row, `onError` hears only the first. */
  constructor(pace: Pace, work: (signal: AbortSignal) => Promise<void>, onError: (error: unknown) => void) {
    this.running = this.run(pace, work, onError);
  }

  /** Asks for a turn as soon as the rest is over. */
  wake(): void {
    if (!this.woken.signal.aborted) this.woken.abort();
  }

  stop(): Promise<void> {
    this.stopping.abort();
    this.wake();
    return this.running;
  }

  private async run(
    pace: Pace,
    work: (signal: AbortSignal) => Promise<void>,
    onError: (error: unknown) => void,
  ): Promise<void> {
    const { signal } = this.stopping;
    const pause = (ms: number, until: AbortSignal): Promise<void> =>
      sleep(ms, undefined, { signal: until, ref: false }).catch(() => {});
    await pause(pace.minRestMs, signal);
    for (let failures = 0; !signal.aborted; ) {
      this.woken = new AbortController();
      const startMs = performance.now();
      try {
        await work(signal);
        failures = 0;
      } catch (error) {
        if (failures++ === 0 && !signal.aborted) onError(error);
      }
      const restMs = Math.max(pace.minRestMs * 2 ** failures, pace.restFactor * (performance.now() - startMs));
      await pause(Math.min(restMs, pace.maxRestMs), signal);
      await pause(pace.idleMs, this.woken.signal);
    }
  }
}
