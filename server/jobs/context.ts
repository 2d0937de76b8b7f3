import { UserError } from '../core/errors.ts';
import { Database, type DatabaseLocation } from '../store/database.ts';
import { Threads } from './threads.ts';

/** How an operation tells its caller what it is doing. */
export interface Progress {
  /** `done` of `total` units of a stage, such as "Reading". */
  update(stage: string, done: number, total: number): void;
  /** Why nothing seems to happen. */
  waiting(reason: string): void;
}

export const SILENT: Progress = { update: (): void => {}, waiting: (): void => {} };

/** What the operations of one process share. Each part starts when it is first needed. */
export class Services {
  readonly home: string;
  readonly threads: Threads = new Threads();
  /** For the short tasks that a page waits for, which must not queue behind an import or a run. */
  readonly pageThreads: Threads = new Threads(Math.ceil(this.threads.count / 2));
  private readonly location: DatabaseLocation;
  private opening?: Promise<Database>;

  constructor(location: DatabaseLocation) {
    this.location = location;
    this.home = location.home;
  }

  database(): Promise<Database> {
    this.opening ??= Database.open(this.location);
    return this.opening;
  }

  /** An operation's error as the user should see it, where that is known. */
  async explain(error: unknown): Promise<unknown> {
    if (error instanceof UserError) return error;
    return (await this.opening?.catch(() => undefined))?.explain(error) ?? error;
  }

  async close(): Promise<void> {
    const database = await this.opening?.catch(() => undefined);
    await Promise.all([this.threads.close(), this.pageThreads.close(), database?.close()]);
  }
}

/** What one call of an operation works with. Once `signal` aborts, it stops and leaves nothing half-done. */
export interface Context {
  readonly services: Services;
  readonly signal: AbortSignal;
  readonly progress: Progress;
}
