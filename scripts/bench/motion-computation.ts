/** Features and training alone, on arrays in memory, here and in the peer. */
import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { type Classifier, probabilitiesOf } from '../../server/analysis/learn/classifier.ts';
import type { Examples } from '../../server/analysis/learn/examples.ts';
import type { Learner } from '../../server/analysis/learn/learner.ts';
import type { Design } from '../../server/analysis/motion/presets.ts';
import type { Recipe } from '../../server/analysis/motion/recipe.ts';
import { runningFeatures } from '../../server/analysis/motion/recipes/running-recipe.ts';
import { windowFeatures } from '../../server/analysis/motion/recipes/window-recipe.ts';
import { withTemporaryColumns } from '../../server/core/column-memory.ts';
import { sumBy } from '../../server/core/sum.ts';
import { concatTables, Dictionary, type Table } from '../../server/core/table.ts';
import { formatCount } from '../../server/core/wording.ts';
import type { Context } from '../../server/jobs/context.ts';
import { fitOnThreads } from '../../server/jobs/motion/models/fit-model.ts';
import { peerScript } from './bench.ts';
import { execute } from './measure.ts';
import { type Comparison, PATIENCE_S, type Timing, timed } from './motion-comparison.ts';
import type { Group } from './motion-input.ts';

export interface Stage {
  /** Where the two sides exchange arrays. */
  readonly folder: string;
  readonly rounds: number;
  readonly context: Context;
  readonly hasPeer: boolean;
}

const FEATURE_TABLES = { window: windowFeatures, running: runningFeatures };
/** Sums in another order round differently. */
const FEATURE_TOLERANCE = 1e-9;
/** Cutting at 32 bins, as published, and not between any two values, costs a little accuracy. */
const ACCURACY_TOLERANCE = 0.03;
const TESTED_EVERY = 5;
const MAX_TRAINING_ROWS = 1_000_000;

async function askPeer({ folder, rounds, context }: Stage, script: string, task: object): Promise<Timing> {
  const settings = JSON.stringify({
    ...task,
    folder,
    rounds,
    patience: PATIENCE_S,
    jobs: context.services.threads.count,
  });
  return JSON.parse((await execute(peerScript(script, settings))).output);
}

async function checkFeaturesAgree({ rows, columns }: Table, folder: string): Promise<void> {
  for (const [name, { values }] of columns) {
    const theirs = new Float64Array(new Uint8Array(await readFile(join(folder, `feature-${name}`))).buffer);
    if (theirs.length !== rows) throw new Error(`The peer has ${theirs.length} rows of ${name}, and we have ${rows}.`);
    const row = values.findIndex((value, at) => !(Math.abs(value - theirs[at]) <= FEATURE_TOLERANCE));
    if (row >= 0) throw new Error(`In row ${row}, the peer's ${name} is ${theirs[row]}, and ours ${values[row]}.`);
  }
}

export async function compareFeatures(
  stage: Stage,
  groups: readonly Group[],
  recipe: keyof typeof FEATURE_TABLES,
): Promise<Comparison> {
  const featuresOf = FEATURE_TABLES[recipe];
  // Both sides drop a group's table before they make the next, as an export does.
  const [seconds] = await timed(stage.rounds, () =>
    groups.map(({ samples }) => withTemporaryColumns(() => featuresOf(samples).rows)),
  );
  const table = concatTables(groups.map(({ samples }) => featuresOf(samples)));
  const comparison = { work: `${recipe} features, ${formatCount(table.rows)} rows`, ours: { seconds } };
  if (!stage.hasPeer) return comparison;
  const arrays = groups.flatMap(({ samples: { timeMs, x, y, z } }) => [timeMs, x, y, z]);
  await writeFile(join(stage.folder, 'samples'), arrays);
  const sizes = groups.map(({ samples }) => samples.timeMs.length);
  const peer = await askPeer(stage, 'numpy_motion_features.py', { recipe, sizes });
  await checkFeaturesAgree(table, stage.folder);
  return { ...comparison, peer };
}

/** A recipe's windows, dealt evenly into those to learn from and those to score on. */
export function splitExamples(groups: readonly Group[], recipe: Recipe): Record<'train' | 'test', Examples> {
  const activities = new Dictionary();
  const features = recipe.features.length;
  const parts = groups.map(({ samples }) => recipe.windowsOf(samples).rows.values);
  const values = new Float32Array(sumBy(parts, ({ length }) => length));
  const labels = new Uint16Array(values.length / features);
  for (let group = 0, start = 0; group < groups.length; start += parts[group++].length) {
    values.set(parts[group], start);
    labels.fill(activities.indexOf(groups[group].activity), start / features, (start + parts[group].length) / features);
  }
  function pick(rows: readonly number[]): Examples {
    const picked = new Float32Array(rows.length * features);
    for (let at = 0; at < picked.length; at++)
      picked[at] = values[rows[(at / features) | 0] * features + (at % features)];
    const classes = activities.texts.length;
    return { rows: { values: picked, features }, labels: new Uint16Array(rows.map((row) => labels[row])), classes };
  }
  const all = [...labels.keys()];
  const seen = all.filter((row) => row % TESTED_EVERY !== 0);
  const count = Math.min(seen.length, MAX_TRAINING_ROWS);
  return {
    train: pick(Array.from({ length: count }, (_, at) => seen[Math.floor((at * seen.length) / count)])),
    test: pick(all.filter((row) => row % TESTED_EVERY === 0)),
  };
}

function accuracyOf(classifier: Classifier, { rows, labels, classes }: Examples): number {
  const chances = probabilitiesOf(classifier, rows);
  const hits = labels.filter((label, row) => {
    const own = chances.subarray(row * classes, (row + 1) * classes);
    return own.indexOf(Math.max(...own)) === label;
  });
  return hits.length / labels.length;
}

function nameOf(learner: Learner): string {
  if (learner.kind === 'logistic') return 'logistic regression';
  return `${learner.kind === 'tree' ? 'a tree' : `${learner.trees} trees`} of depth ${learner.maxDepth}`;
}

export async function compareTraining(
  stage: Stage,
  split: Record<'train' | 'test', Examples>,
  design: Design,
): Promise<Comparison> {
  const { learner } = design;
  const { train, test } = split;
  const { features } = train.rows;
  const [seconds, classifier] = await timed(stage.rounds, () => fitOnThreads(stage.context, train, design));
  const accuracy = accuracyOf(classifier, test);
  const work = `${nameOf(learner)}, ${formatCount(train.labels.length)} rows of ${features}`;
  if (!stage.hasPeer) return { work, ours: { seconds, accuracy } };
  for (const [name, { rows, labels }] of Object.entries(split)) {
    await writeFile(join(stage.folder, `${name}-rows`), rows.values);
    await writeFile(join(stage.folder, `${name}-labels`), labels);
  }
  const peer = await askPeer(stage, 'sklearn_motion_fit.py', { learner, features });
  if (!(Math.abs(accuracy - Number(peer.accuracy)) <= ACCURACY_TOLERANCE)) {
    throw new Error(`With ${work}, the peer's accuracy is ${peer.accuracy}, and ours ${accuracy}.`);
  }
  return { work, ours: { seconds, accuracy }, peer };
}
