/** The entry of a worker thread. Its tasks compute only: they touch no file and no database. */
import { type ErrorKind, UserError } from '../core/errors.ts';
import { assembleTracks } from '../formats/chunk/assemble-tracks.ts';
import { analyseTracks } from './analyse/analyse-tracks.ts';
import { encodeChunks } from './export/encode-chunks.ts';
import { mergeWithStored } from './import/merge-with-stored.ts';
import { readBlock } from './import/read-block.ts';
import { buildTrackView } from './map/build-track-view.ts';

const TASKS = { readBlock, assembleTracks, mergeWithStored, analyseTracks, encodeChunks, buildTrackView };
export type Tasks = typeof TASKS;

/** An error loses its class between threads, so the user's errors travel as values. */
export type Outcome<Result> = { readonly result: Result } | { readonly kind: ErrorKind; readonly message: string };

export default function runTask({ name, input }: { name: keyof Tasks; input: never }): Outcome<unknown> {
  try {
    return { result: TASKS[name](input) };
  } catch (error) {
    if (error instanceof UserError) return { kind: error.kind, message: error.message };
    throw error;
  }
}
