import { mkdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { designOf, LEARNERS, type Preset, recipeOf } from '../../server/analysis/motion/presets.ts';
import { sumBy, sumOf } from '../../server/core/sum.ts';
import { formatCount } from '../../server/core/wording.ts';
import { Services, SILENT } from '../../server/jobs/context.ts';
import { Threads } from '../../server/jobs/threads.ts';
import { type Bench, emptyHome, findPeer, homeOf, modetrail, peerScript } from './bench.ts';
import { execute } from './measure.ts';
import { type Comparison, printComparison, printHeading, timed } from './motion-comparison.ts';
import { compareFeatures, compareTraining, splitExamples } from './motion-computation.ts';
import { motionInputs, readGroups } from './motion-input.ts';

/** Our import drops repeated rows. */
const EXAMPLES_TOLERANCE = 0.01;

async function compareComputation(bench: Bench, inputs: readonly string[], peer: string | undefined): Promise<void> {
  // No database is opened: only the threads are used.
  const services = new Services({ home: homeOf(bench) });
  const context = { services, signal: new AbortController().signal, progress: SILENT };
  const folder = join(bench.folder, 'motion-arrays');
  const stage = { folder, context, rounds: bench.rounds, hasPeer: peer !== undefined };
  try {
    services.threads.start();
    await mkdir(folder, { recursive: true });
    const groups = await readGroups(inputs);
    printHeading(
      `The computation alone, on ${formatCount(sumBy(groups, ({ samples }) => samples.x.length))} samples`,
      peer,
    );
    for (const preset of ['window', 'running'] as const) printComparison(await compareFeatures(stage, groups, preset));
    for (const preset of ['window', 'running', 'default'] as const) {
      const split = splitExamples(groups, recipeOf(designOf({ preset }).recipe));
      for (const learner of preset === 'window' ? LEARNERS : [undefined]) {
        printComparison(await compareTraining(stage, split, designOf({ preset, learner })));
      }
    }
  } finally {
    await Promise.all([services.close(), rm(folder, { recursive: true, force: true })]);
  }
}

async function compareCommands(
  bench: Bench,
  inputs: readonly string[],
  preset: Preset,
  hasPeer: boolean,
): Promise<Comparison> {
  async function setUp(): Promise<void> {
    await emptyHome(bench);
    await execute(modetrail(bench, 'datasets'));
  }
  async function importAndTrain(): Promise<number> {
    await execute(modetrail(bench, 'motion', 'import', ...inputs));
    const { output } = await execute(
      modetrail(bench, 'motion', 'train', '--model', 'bench', '--preset', preset, '--json'),
    );
    return sumOf(JSON.parse(output).examples);
  }
  const [seconds, examples] = await timed(bench.rounds, importAndTrain, setUp);
  const comparison = { work: `${preset} recipe, ${formatCount(examples)} examples`, ours: { seconds } };
  if (!hasPeer) return comparison;
  // "motion train" thins out the running recipe's many examples, so the peer is spared as many.
  const maxExamples = preset === 'running' ? examples : null;
  const task = {
    inputs,
    preset,
    learner: designOf({ preset }).learner,
    model: join(bench.folder, 'motion-model.pickle'),
  };
  const command = peerScript(
    'sklearn_motion_train.py',
    JSON.stringify({ ...task, maxExamples, jobs: new Threads().count }),
  );
  const [peerSeconds, { output }] = await timed(bench.rounds, () => execute(command));
  if (!(Math.abs(Number(output) / examples - 1) <= EXAMPLES_TOLERANCE)) {
    throw new Error(
      `With the ${preset} recipe, the peer learnt from ${output.trim()} examples, and we from ${examples}.`,
    );
  }
  return { ...comparison, peer: { seconds: peerSeconds } };
}

/** Features and training against NumPy with scikit-learn: first the computation alone, then whole commands. */
export async function benchMotionLearning(bench: Bench): Promise<void> {
  const inputs = await motionInputs(bench);
  const peer = findPeer('NumPy with scikit-learn', 'sklearn');
  await compareComputation(bench, inputs, peer);
  printHeading('From CSV to a saved model: "motion import" and "motion train", which also store every sample', peer);
  for (const preset of ['window', 'running'] as const) {
    printComparison(await compareCommands(bench, inputs, preset, peer !== undefined));
  }
}
