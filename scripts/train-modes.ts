/** Trains the shipped model of travel modes, from simulation and from the public data that allows it. */
import { writeFile } from 'node:fs/promises';
import { Command } from 'commander';
import { modeDetector } from '../server/analysis/diary/modes/detect-modes.ts';
import { fitModeModel } from '../server/analysis/diary/modes/fit-modes.ts';
import { serialiseModeModel } from '../server/analysis/diary/modes/model.ts';
import { causeOf } from '../server/core/errors.ts';
import { packagePath } from '../server/core/paths.ts';
import { thinned } from './training/labelled-track.ts';
import { readHelsinki, readMobilityNet } from './training/recorded-tracks.ts';
import { type Score, scoreTracks } from './training/score.ts';
import { recordedExamples, syntheticExamples } from './training/training-set.ts';

interface Flags {
  mobilitynet: string;
  helsinki?: string;
  leaveOut?: boolean;
  out: string;
}

const SPARSE_S = 30;

function scoreCells(scores: readonly Score[]): string {
  const total = (count: keyof Score): number => scores.reduce((sum, score) => sum + score[count], 0);
  const percent = (count: keyof Score): string => `${((100 * total(count)) / total('points')).toFixed(1)}%`;
  return `${total('points')} | ${percent('right')} | ${percent('roughlyRight')}`;
}

async function run({ mobilitynet, helsinki, leaveOut, out }: Flags): Promise<void> {
  const routes = readMobilityNet(mobilitynet);
  const common = [...recordedExamples(helsinki === undefined ? [] : readHelsinki(helsinki)), ...syntheticExamples()];
  const trainWithout = (leftOut?: string): ReturnType<typeof fitModeModel> =>
    fitModeModel([
      ...common,
      ...[...routes].flatMap(([name, tracks]) => (name === leftOut ? [] : recordedExamples(tracks))),
    ]);
  if (!leaveOut) {
    await writeFile(out, serialiseModeModel(trainWithout()));
    console.error(`Wrote ${out}`);
    return;
  }

  console.log(`| left-out route | points | five modes | three | points at ${SPARSE_S} s | five modes | three |`);
  const scores = Array.from(routes, ([name, tracks]) => {
    const detect = modeDetector(trainWithout(name));
    const dense = scoreTracks(detect, tracks);
    const sparse = scoreTracks(
      detect,
      tracks.map((track) => thinned(track, SPARSE_S)),
    );
    console.log(`| ${name} | ${scoreCells([dense])} | ${scoreCells([sparse])} |`);
    return { dense, sparse };
  });
  console.log(
    `| all | ${scoreCells(scores.map(({ dense }) => dense))} | ${scoreCells(scores.map(({ sparse }) => sparse))} |`,
  );
}

const program = new Command('train:modes')
  .description('Train the shipped model of travel modes.')
  .requiredOption('--mobilitynet <folder>', 'a labelled CSV file for each route of MobilityNet')
  .option('--helsinki <folder>', "device_data.csv and manual_log.csv of Aalto University's public transport dataset")
  .option('--leave-out', 'write no model, but score each route with one that was trained without it')
  .option('--out <file>', 'the file to write', packagePath('models/travel-modes.json'))
  .exitOverride((error) => process.exit(error.exitCode === 0 ? 0 : 2));

try {
  await run(program.parse().opts<Flags>());
} catch (error) {
  console.error(`error: ${causeOf(error)}`);
  process.exitCode = 1;
}
