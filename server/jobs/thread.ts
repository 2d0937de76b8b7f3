/** The entry of a worker thread. Its tasks compute only: they touch no file and no database. */
import { setFlagsFromString } from 'node:v8';
import { move, transferableSymbol, valueSymbol } from 'piscina';
import { type ErrorKind, UserError } from '../core/errors.ts';
import { assembleTracks } from '../formats/chunk/assemble-tracks.ts';
import { analyseTracks } from './analyse/analyse-tracks.ts';
import { encodeChunks } from './export/encode-chunks.ts';
import { mergeWithStored } from './import/merge-with-stored.ts';
import { readBlock } from './import/read-block.ts';
import { buffersIn } from './transfer.ts';

// Every thread compiles the hot loops for itself, in a command that lasts seconds. Compiling less eagerly halves that
// cost, a tenth of the main job, and leaves the loops as fast.
setFlagsFromString('--max-inlined-bytecode-size-cumulative=300');
setFlagsFromString('--no-turbo-loop-peeling');

/** The tasks of `modetrail run`, in its order. A thread loads the others only when it is given one. */
const MAIN_TASKS = { readBlock, assembleTracks, mergeWithStored, analyseTracks, encodeChunks };

export type Tasks = typeof MAIN_TASKS & typeof import('./thread-tasks.ts');

async function findTask(name: keyof Tasks): Promise<(input: never) => unknown> {
  const tasks = name in MAIN_TASKS ? MAIN_TASKS : await import('./thread-tasks.ts');
  return (tasks as Tasks)[name];
}

/** An error loses its class between threads, so the user's errors travel as values. */
export type Outcome<Result> = { readonly result: Result } | { readonly kind: ErrorKind; readonly message: string };

/** Hands a result's memory over to the main thread instead of copying it. */
function handedOver(result: unknown): unknown {
  const buffers = [...buffersIn(result)];
  return move({ [transferableSymbol]: buffers, [valueSymbol]: { result } });
}

export default async function runTask({ name, input }: { name: keyof Tasks; input: never }): Promise<unknown> {
  try {
    const task = await findTask(name);
    return handedOver(await task(input));
  } catch (error) {
    if (error instanceof UserError) return { kind: error.kind, message: error.message };
    throw error;
  }
}
