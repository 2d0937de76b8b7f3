/** Long requests that go on after their answer, so that a page can show progress, and be closed meanwhile. */
import { randomUUID } from 'node:crypto';
import { type Access, type Caller, mayCall } from '../core/caller.ts';
import { UserError } from '../core/errors.ts';
import type { Context, Progress, Services } from '../jobs/context.ts';
import { describeError } from './errors.ts';
import type { Operation } from './schemas/operations.ts';

interface Entry {
  readonly dataset: string;
  /** Of the route that started it. */
  readonly access: Access;
  readonly starter: Caller | undefined;
  readonly cancel: AbortController;
  state: Operation;
  ended: Promise<void>;
}

const KEPT_MS = 3_600_000;
const MAX_RUNNING = 16;

/** Managers have slots of their own, and so have the readers of each dataset. */
function slotsOf(caller: Caller | undefined): string | undefined {
  return caller?.role === 'manage' ? undefined : caller?.dataset;
}

export class Operations {
  private readonly entries = new Map<string, Entry>();
  private readonly services: Services;

  constructor(services: Services) {
    this.services = services;
  }

  start(
    { id: kind, access }: { readonly id: string; readonly access: Access },
    dataset: string,
    starter: Caller | undefined,
    work: (context: Context) => Promise<unknown>,
  ): Operation {
    const running = [...this.entries.values()].filter(({ state }) => state.status === 'running');
    if (running.filter((entry) => slotsOf(entry.starter) === slotsOf(starter)).length >= MAX_RUNNING) {
      throw new UserError('too-many', `${MAX_RUNNING} operations are under way. Wait for one, or cancel one.`);
    }
    const state: Operation = { id: randomUUID(), kind, status: 'running', stage: 'Starting', share: null };
    const entry: Entry = { dataset, access, starter, state, cancel: new AbortController(), ended: Promise.resolve() };
    this.entries.set(state.id, entry);
    entry.ended = this.carryOut(entry, work);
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

  async close(): Promise<void> {
    await Promise.all(Array.from(this.entries, ([id, { dataset }]) => this.cancel(dataset, id, { role: 'manage' })));
  }

  private entryOf(dataset: string, id: string, caller: Caller | undefined): Entry {
    const entry = this.entries.get(id);
    if (entry?.dataset === dataset && mayCall(caller, entry.access, dataset)) return entry;
    throw new UserError('not-found', 'There is no such operation. They are forgotten after an hour, or a restart.');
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
      else
        change({
          error: describeError(await this.services.explain(error), entry.state.kind, entry.starter).error,
          status: 'failed',
        });
    }
    setTimeout(() => this.entries.delete(entry.state.id), KEPT_MS).unref();
  }
}
