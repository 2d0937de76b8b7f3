/** The entry of a worker thread. Its tasks compute only: they touch no file and no database. */
import { setFlagsFromString } from 'node:v8';
import { move, transferableSymbol, valueSymbol } from 'piscina';
import { type ErrorKind, UserError } from '../core/errors.ts';
import { assembleTracks } from '../formats/chunk/assemble-tracks.ts';
import { analyseTracks } from './analyse/analyse-tracks.ts';
import { clusterSpeeds, clusterStaticPoints } from './clusters/k-means-tasks.ts';
import { sampleSpeeds, sampleStaticPoints } from './clusters/sample-tracks.ts';
import { COHORT_TASKS } from './cohort/tasks.ts';
import { encodeChunks } from './export/encode-chunks.ts';
import { sumSensors } from './export/sensor-sums.ts';
import { mergeWithStored } from './import/merge-with-stored.ts';
import { readBlock } from './import/read-block.ts';
import { LIVE_TASKS } from './live/tasks.ts';
import { MAP_TASKS } from './map/tasks.ts';
import { METHOD_TASKS } from './method/tasks.ts';
import { extractExamples, fitModel } from './models/learn-tracks.ts';
import { scoreTracks } from './models/score-tracks.ts';
import { surveyLabels } from './models/track-labels.ts';
import { MOTION_IMPORT_TASKS } from './motion/import/tasks.ts';
import { MOTION_MODEL_TASKS } from './motion/models/tasks.ts';
import { MOTION_STEP_TASKS } from './motion/steps/tasks.ts';
import { MOTION_SUMMARY_TASKS } from './motion/summary/tasks.ts';
import { MOTION_VIEW_TASKS } from './motion/view/tasks.ts';
import { PRIVACY_TASKS } from './privacy/tasks.ts';
import { buffersIn } from './transfer.ts';

// Every thread compiles the hot loops for itself, in a command that lasts seconds. Compiling less eagerly halves that
// cost, a tenth of the main job, and leaves the loops as fast.
setFlagsFromString('--max-inlined-bytecode-size-cumulative=300');
setFlagsFromString('--no-turbo-loop-peeling');

const TASKS = {
  readBlock,
  assembleTracks,
  mergeWithStored,
  analyseTracks,
  encodeChunks,
  sumSensors,
  ...MAP_TASKS,
  ...COHORT_TASKS,
  ...METHOD_TASKS,
  ...PRIVACY_TASKS,
  ...LIVE_TASKS,
  ...MOTION_STEP_TASKS,
  ...MOTION_VIEW_TASKS,
  ...MOTION_MODEL_TASKS,
  ...MOTION_SUMMARY_TASKS,
  ...MOTION_IMPORT_TASKS,
  surveyLabels,
  extractExamples,
  fitModel,
  scoreTracks,
  sampleSpeeds,
  sampleStaticPoints,
  clusterSpeeds,
  clusterStaticPoints,
};
export type Tasks = typeof TASKS;

/** An error loses its class between threads, so the user's errors travel as values. */
export type Outcome<Result> = { readonly result: Result } | { readonly kind: ErrorKind; readonly message: string };

/** Hands a result's memory over to the main thread instead of copying it. */
function handedOver(result: unknown): unknown {
  const buffers = [...buffersIn(result)];
  return move({ [transferableSymbol]: buffers, [valueSymbol]: { result } });
}

export default async function runTask({ name, input }: { name: keyof Tasks; input: never }): Promise<unknown> {
  try {
    return handedOver(await TASKS[name](input));
  } catch (error) {
    if (error instanceof UserError) return { kind: error.kind, message: error.message };
    throw error;
  }
}
