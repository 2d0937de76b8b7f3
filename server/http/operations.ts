/** Long requests that go on after their answer, so that a page can show progress, and be closed meanwhile. */
import { randomUUID } from 'node:crypto';
import { type Access, type Caller, mayCall } from '../core/caller.ts';
import { UserError } from '../core/errors.ts';
import type { Log } from '../core/log.ts';
import type { Context, Progress, Services } from '../jobs/context.ts';
import { describeError } from './errors.ts';
import type { Operation } from './schemas/operations.ts';

interface Entry {
  readonly dataset: string;
  /** Of the route that started it. */
  readonly access: Access;
  readonly cancel: AbortController;
  state: Operation;
  ended: Promise<void>;
}

const KEPT_MS = 3_600_000;
const MANAGERS_SLOTS = 16;
/** For the readers of each dataset, so that they hold up neither managers nor other datasets. */
const READERS_SLOTS = 8;

export class Operations {
  private readonly entries = new Map<string, Entry>();
  /** By the dataset of the callers; managers have none. */
  private readonly slotsInUse = new Map<string | undefined, number>();
  private readonly services: Services;
  private readonly log: Log;
  private isClosed = false;

  constructor(services: Services, log: Log) {
    this.services = services;
    this.log = log;
  }

  /** Does `work` in one of the caller's slots. If none is free, it throws at once. */
  inSlot<T>(caller: Caller | undefined, work: () => Promise<T>): Promise<T> {
    const owner = caller?.role === 'manage' ? undefined : caller?.dataset;
    const slots = owner === undefined ? MANAGERS_SLOTS : READERS_SLOTS;
    const inUse = (): number => this.slotsInUse.get(owner) ?? 0;
    if (this.isClosed) throw new UserError('unavailable', 'The server is stopping.');
    if (inUse() >= slots)
      throw new UserError('too-many', `${slots} operations are under way. Wait for one, or cancel one.`);
    const working = work();
    this.slotsInUse.set(owner, inUse() + 1);
    return working.finally(() => this.slotsInUse.set(owner, inUse() - 1));
  }

  start(
    { id: kind, access }: { readonly id: string; readonly access: Access },
    dataset: string,
    starter: Caller | undefined,
    work: (context: Context) => Promise<unknown>,
  ): Operation {
    const state: Operation = { id: randomUUID(), kind, status: 'running', stage: 'Starting', share: null };
    const entry: Entry = { dataset, access, state, cancel: new AbortController(), ended: Promise.resolve() };
    entry.ended = this.inSlot(starter, () => this.carryOut(entry, work));
    this.entries.set(state.id, entry);
    return state;
  }

  /** The oldest first. */
  list(dataset: string): Operation[] {
    return [...this.entries.values()].filter((entry) => entry.dataset === dataset).map(({ state }) => state);
  }

  /** Answers as soon as the operation has ended, and at the latest after `waitMs`. */
  async watch(dataset: string, id: string, caller: Caller | undefined, waitMs: number): Promise<Operation> {
    const entry = this.entryOf(dataset, id, caller);
    await new Promise<void>((resolve) => {
      const timer = setTimeout(resolve, waitMs).unref();
      void entry.ended.then(() => resolve(clearTimeout(timer)));
    });
    return entry.state;
  }

  /** Answers once the operation has stopped. One that was all but done may still end as `done`. */
  async cancel(dataset: string, id: string, caller: Caller | undefined): Promise<Operation> {
    const entry = this.entryOf(dataset, id, caller);
    entry.cancel.abort();
    await entry.ended;
    return entry.state;
  }

  /** Drops those that have ended, since their reports may name participants. */
  forget(dataset: string): void {
    for (const [id, entry] of this.entries) {
      if (entry.dataset === dataset && entry.state.status !== 'running') this.entries.delete(id);
    }
  }

  async close(): Promise<void> {
    this.isClosed = true;
    await Promise.all(Array.from(this.entries, ([id, { dataset }]) => this.cancel(dataset, id, { role: 'manage' })));
  }

  private entryOf(dataset: string, id: string, caller: Caller | undefined): Entry {
    const entry = this.entries.get(id);
    if (entry?.dataset === dataset && mayCall(caller, entry.access, dataset)) return entry;
    throw new UserError(
      'not-found',
      'There is no such operation. They are forgotten after an hour, an erasure or a restart.',
    );
  }

  private async carryOut(entry: Entry, work: (context: Context) => Promise<unknown>): Promise<void> {
    const change = (changes: Partial<Operation>): void => {
      entry.state = { ...entry.state, ...changes };
    };
    const progress: Progress = {
      update: (stage: string, done: number, total: number): void =>
        change({ stage, share: total > 0 ? Math.min(done / total, 1) : null }),
      waiting: (reason: string): void => change({ stage: reason, share: null }),
    };
    const { signal } = entry.cancel;
    try {
      change({ result: await work({ services: this.services, signal, progress }), status: 'done' });
    } catch (error) {
      if (signal.aborted) change({ status: 'cancelled' });
      else {
        // Whoever may call the route may read this, not only who started it.
        const cause = await this.services.explain(error);
        const { status, error: failure } = describeError(cause, entry.access === 'manage');
        this.log.write(status < 500 ? 'info' : 'error', 'operation failed', {
          route: entry.state.kind,
          status,
          error: cause,
        });
        change({ error: failure, status: 'failed' });
      }
    }
    this.forgetLater(entry.state.id);
  }

  /** The timer must not hold the entry, which `forget` may drop sooner. */
  private forgetLater(id: string): void {
    setTimeout(() => this.entries.delete(id), KEPT_MS).unref();
  }
}
