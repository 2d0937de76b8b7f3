import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { sql } from 'kysely';
import { formatCount } from '../../server/core/wording.ts';
import { Database } from '../../server/store/database.ts';
import { checkAgreement } from './agreement.ts';
import { type Bench, duckDbPeers, emptyHome, homeOf, modetrail, peerScript, simulatedFile } from './bench.ts';
import { type Command, type Contender, execute, printTable, race } from './measure.ts';

async function printSize(bench: Bench, when: string): Promise<void> {
  const database = await Database.open({ home: homeOf(bench) });
  const query = sql<{ bytes: number }>`select pg_database_size(current_database()) as bytes`;
  const { rows } = await query.execute(database.db).finally(() => database.close());
  console.log(`The whole database ${when}: ${(rows[0].bytes / bench.rows).toFixed(1)} bytes a point.`);
}

/** Analysing stored points with another threshold each round, and storing the result. Also the size of the store. */
export async function benchAnalyseAgain(bench: Bench): Promise<void> {
  const input = await simulatedFile(bench, bench.rows);
  const maxSpeed = (round: number): string => String(50 - round / 10);
  await emptyHome(bench);
  await execute(modetrail(bench, 'import', input));
  await execute(modetrail(bench, 'analyse', '--method', 'rules'));
  console.log();
  await printSize(bench, 'after one run');
  const contenders: Contender[] = [
    {
      name: 'modetrail',
      prepare: async (round: number): Promise<Command> =>
        modetrail(bench, 'analyse', '--method', 'rules', '--max-speed', maxSpeed(round), '--json'),
    },
  ];
  for (const { name, script } of duckDbPeers()) {
    const file = join(bench.folder, `${script}.duckdb`);
    await rm(file, { force: true });
    await execute(peerScript(script, 'load', input, file));
    const prepare = async (round: number): Promise<Command> => peerScript(script, 'analyse', file, maxSpeed(round));
    contenders.push({ name, prepare });
  }

  const [ours, ...peers] = await race(contenders, bench.rounds);
  await printSize(bench, `after ${bench.rounds + 2} runs`);
  const { classified, walking, activityPoints } = JSON.parse(ours.output).rules.funnel;
  const counts = (numbers: string): string => `${numbers.trim()} (classified, walking, activity points)`;
  checkAgreement([
    [ours.name, counts(`${classified} ${walking} ${activityPoints}`)],
    ...peers.map((peer) => [peer.name, counts(peer.output)] as const),
  ]);
  printTable(`Analysing ${formatCount(bench.rows)} stored points again`, [ours, ...peers]);
}
