import { availableParallelism } from 'node:os';
import { Piscina } from 'piscina';
import { UserError } from '../core/errors.ts';
import { packagePath } from '../core/paths.ts';
import type { Outcome, Tasks } from './thread.ts';
import { buffersIn } from './transfer.ts';

/** Each thread needs about 100 MB, and beyond this many the database sets the pace. */
const MAX_DEFAULT_THREADS = 8;

function threadCount(): number {
  const { MODETRAIL_THREADS } = process.env;
  if (!MODETRAIL_THREADS) return Math.min(availableParallelism(), MAX_DEFAULT_THREADS);
  if (/^[1-9]\d?$/.test(MODETRAIL_THREADS)) return Number(MODETRAIL_THREADS);
  throw new UserError('usage', 'MODETRAIL_THREADS must be a number from 1 to 99.');
}

/** A pool of worker threads. */
export class Threads {
  readonly count: number;
  private pool?: Piscina;

  constructor(count: number = threadCount()) {
    this.count = count;
  }

  /** Starts the threads ahead of their first task. */
  start(): Piscina {
    this.pool ??= new Piscina({
      filename: packagePath('dist', 'thread.js'),
      minThreads: this.count,
      maxThreads: this.count,
      recordTiming: false,
      // Piscina tries `require` before `import`. Ending a thread while that links an ES module aborts Node 20.
      execArgv: ['--no-experimental-require-module'],
    });
    return this.pool;
  }

  /** With `hand-over`, the byte arrays in `input` move to the thread, and are empty here afterwards. */
  async run<Name extends keyof Tasks>(
    name: Name,
    input: Parameters<Tasks[Name]>[0],
    bytes: 'copy' | 'hand-over' = 'copy',
  ): Promise<Awaited<ReturnType<Tasks[Name]>>> {
    const transferList = bytes === 'copy' ? [] : [...buffersIn(input)];
    const outcome: Outcome<Awaited<ReturnType<Tasks[Name]>>> = await this.start().run({ name, input }, {
      transferList,
    } as Parameters<Piscina['run']>[1]);
    if ('result' in outcome) return outcome.result;
    throw new UserError(outcome.kind, outcome.message);
  }

  async close(): Promise<void> {
    await this.pool?.destroy();
  }
}
