import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { formatCount } from '../../server/core/wording.ts';
import { type Bench, emptyHome, findPeer, modetrail, peerScript, simulatedFile } from './bench.ts';
import { type Command, type Contender, execute, printTable, race } from './measure.ts';

/** The user's files, or else a simulated GPS logger's, with a fix every two seconds. */
export async function diaryInputs(bench: Bench): Promise<readonly string[]> {
  return bench.input ?? [await simulatedFile(bench, bench.diaryRows, ['--interval', '2'])];
}

export async function importAfresh(bench: Bench, inputs: readonly string[]): Promise<void> {
  await emptyHome(bench);
  await execute(modetrail(bench, 'import', ...inputs));
}

/** Stays, trips, legs and modes of the same points. Ours is the whole command; trackintel's is its analysis alone. */
export async function benchDiary(bench: Bench): Promise<void> {
  const inputs = await diaryInputs(bench);
  const contenders: Contender[] = [
    {
      name: 'modetrail',
      async prepare(): Promise<Command> {
        // A run would pass over the tracks that an earlier one had seen.
        await importAfresh(bench, inputs);
        return modetrail(bench, 'analyse', '--method', 'diary', '--json');
      },
    },
  ];
  const peer = findPeer('trackintel', 'trackintel');
  if (peer !== undefined) {
    const fixes = join(bench.folder, 'positionfixes.csv');
    await importAfresh(bench, inputs);
    await execute(modetrail(bench, 'export', 'points', '--format', 'trackintel', '--out', fixes));
    for (const jobs of new Set([availableParallelism(), 1])) {
      contenders.push({
        name: `${peer}, n_jobs=${jobs}`,
        prepare: async (): Promise<Command> => peerScript('trackintel_diary.py', fixes, String(jobs)),
        secondsIn: (output: string): number => JSON.parse(output).seconds,
      });
    }
  }

  const measurements = await race(contenders, bench.rounds);
  const found = measurements.map(({ output }, index) =>
    index === 0 ? JSON.parse(output).diary.counts : JSON.parse(output),
  );
  console.log();
  for (const [index, { stays, trips, legs }] of found.entries()) {
    console.log(
      `${measurements[index].name}: ${formatCount(stays)} stays, ${formatCount(trips)} trips, ${formatCount(legs)} legs.`,
    );
  }
  console.log(
    "modetrail's time is its whole command, with starting Postgres, reading and storing. trackintel's is its analysis alone.",
  );
  printTable(`Diaries of ${formatCount(found[0].points)} points`, measurements);
}
