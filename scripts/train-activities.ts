/** Trains the shipped model of activities from MotionSense. It reads as `motion import` does, and so needs a build. */
import { writeFile } from 'node:fs/promises';
import { Command } from 'commander';
import { fitClassifier } from '../server/analysis/learn/classifier.ts';
import { classifySamples } from '../server/analysis/motion/classify.ts';
import { type ClassExamples, emptyWindowTally, tallyWindows } from '../server/analysis/motion/labelled.ts';
import {
  type ActivityModel,
  activityModelOf,
  type KnownScores,
  serialiseActivityModel,
} from '../server/analysis/motion/model.ts';
import { designOf } from '../server/analysis/motion/presets.ts';
import { richExamplesOf } from '../server/analysis/motion/rich/windows.ts';
import { type Samples, samplesOf } from '../server/analysis/motion/samples.ts';
import { activityScoresOf } from '../server/analysis/motion/scores.ts';
import { splitByLabel } from '../server/analysis/motion/split-by-label.ts';
import { joinRates, ratesOf } from '../server/analysis/motion/suitability.ts';
import { type CommandContext, withContext } from '../server/cli/command-context.ts';
import { percent } from '../server/cli/scores.ts';
import { causeOf, UserError } from '../server/core/errors.ts';
import { SAMPLE } from '../server/core/motion.ts';
import { packagePath } from '../server/core/paths.ts';
import { Random } from '../server/core/random.ts';
import { cellAt, concatTables, type Table } from '../server/core/table.ts';
import { decodeTable } from '../server/formats/chunk/table-codec.ts';
import { readMotionFiles } from '../server/jobs/motion/import/read-motion.ts';
import { examplesOf } from '../server/jobs/motion/models/fit-model.ts';
import { carriedElsewhere } from './training/carried-elsewhere.ts';

interface User {
  readonly samples: Samples;
  readonly labels: Int16Array;
  readonly examples: readonly ClassExamples[];
}

const ACTIVITIES = ['Downstairs', 'Jogging', 'Sitting', 'Standing', 'Upstairs', 'Walking'];
/** Only the tilt of a pocket tells these apart, so they are learned from pockets alone. */
const POSTURES = ['Sitting', 'Standing'];
/** A smaller forest than the recipe's own, to keep the file under 500 kB. */
const DESIGN = designOf({ trees: 30, maxDepth: 12 });
const FOLDS = 5;

function userOf(table: Table, seed: number): User {
  const random = new Random(seed);
  const examples = [...splitByLabel(table)].flatMap(([activity, own]) => {
    if (activity === null || !ACTIVITIES.includes(activity)) {
      throw new UserError('bad-input', `Every sample needs one of the labels ${ACTIVITIES.join(', ')}.`);
    }
    const samples = samplesOf(own);
    const pieces = [samples, ...(POSTURES.includes(activity) ? [] : carriedElsewhere(samples, random))];
    const label = ACTIVITIES.indexOf(activity);
    return pieces.map((piece) => ({ label, rows: richExamplesOf(piece), ...ratesOf(piece) }));
  });
  const column = table.columns.get(SAMPLE.label);
  const labels = new Int16Array(table.rows).map((_, row) => ACTIVITIES.indexOf(String(cellAt(column, row))));
  return { samples: samplesOf(table), labels, examples };
}

function modelOf(users: readonly User[], scores: KnownScores | null): ActivityModel {
  const parts = users.flatMap((user) => user.examples);
  const classifier = fitClassifier(examplesOf(parts, ACTIVITIES.length), DESIGN.learner, DESIGN.seed);
  const fits = { hasGravity: true, deviceTypes: ['phone' as const], ...joinRates(parts) };
  return activityModelOf({ ...DESIGN, activities: ACTIVITIES, fits, scores, classifier });
}

function crossValidate(users: readonly User[]): KnownScores {
  const tallies = Array.from({ length: FOLDS }, (_, fold) => {
    const isScored = (_user: User, at: number): boolean => at % FOLDS === fold;
    const others = users.filter((user, at) => !isScored(user, at));
    const model = modelOf(others, null);
    const tally = emptyWindowTally(ACTIVITIES.length);
    for (const { samples, labels } of users.filter(isScored)) {
      tallyWindows(tally, classifySamples(model, samples), samples.timeMs, labels);
    }
    return tally;
  });
  const { accuracy, macroF1 } = activityScoresOf(tallies, ACTIVITIES);
  return { accuracy, macroF1, folds: FOLDS, participants: users.length };
}

async function run(context: CommandContext, path: string, out: string): Promise<void> {
  const { streams } = await readMotionFiles(context, [{ path }], {});
  if (streams.length < FOLDS) throw new UserError('bad-input', `${path} has fewer than ${FOLDS} users.`);
  const users = streams.map(({ chunks }, at) => userOf(concatTables(chunks.map(({ data }) => decodeTable(data))), at));
  const scores = crossValidate(users);
  await writeFile(out, serialiseActivityModel(modelOf(users, scores)));
  context.say([`Wrote ${out}. On unseen users, models like it are right on ${percent(scores.accuracy)} of windows.`]);
}

const program = new Command('train:activities')
  .description('Train the shipped model of activities.')
  .argument('<file>', "MotionSense at 50 Hz as user,activity,timestamp,x,y,z, in m/s² with gravity and Android's signs")
  .option('--out <file>', 'the file to write', packagePath('models/activities.json'))
  .exitOverride((error) => process.exit(error.exitCode === 0 ? 0 : 2))
  .parse();

try {
  await withContext((context) => run(context, program.args[0], program.opts<{ out: string }>().out));
} catch (error) {
  console.error(`error: ${causeOf(error)}`);
  process.exitCode = 1;
}
