import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { Argument, Command } from 'commander';
import { benchAnalyseAgain } from './analyse-again.ts';
import type { Bench } from './bench.ts';
import { benchDiary } from './diary.ts';
import { benchLive } from './live.ts';
import { benchFolds } from './live-store.ts';
import { benchMainJob } from './main-job.ts';
import { benchMotionLearning } from './motion-learning.ts';
import { benchMotionSummary } from './motion-summary.ts';
import { benchOrders, benchScale } from './scale.ts';
import { benchStayParity } from './stay-parity.ts';
import { benchWeb } from './web.ts';

const BENCHMARKS = {
  run: benchMainJob,
  again: benchAnalyseAgain,
  orders: benchOrders,
  scale: benchScale,
  diary: benchDiary,
  parity: benchStayParity,
  web: benchWeb,
  live: benchLive,
  folds: benchFolds,
  motion: benchMotionLearning,
  summary: benchMotionSummary,
};

await new Command('npm run bench --')
  .description('Times modetrail and its peers on seeded synthetic files. docs/performance.md explains the benchmarks.')
  .addArgument(new Argument('[benchmark...]').choices(Object.keys(BENCHMARKS)).default(['run', 'again']))
  .option('--rows <count>', 'rows of the input', Number, 10_000_000)
  .option('--diary-rows <count>', 'rows of the input of diary and parity', Number, 2_000_000)
  .option('--input <path...>', 'your own files or folders, in place of the input of diary, parity or motion')
  .option('--rate <count>', 'requests a second of live', Number, 2200)
  .option('--rounds <count>', 'timed rounds', Number, 3)
  .option(
    '--folder <path>',
    'for inputs, which are kept, and outputs',
    (path) => resolve(path),
    join(tmpdir(), 'modetrail-bench'),
  )
  .action(async (names: (keyof typeof BENCHMARKS)[], bench: Bench & { rate: number }) => {
    console.log(`${availableParallelism()} cores of ${cpus()[0].model}, Node ${process.versions.node}`);
    for (const name of names) await BENCHMARKS[name](bench);
  })
  .parseAsync();
