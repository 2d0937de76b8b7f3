import { join } from 'node:path';
import { formatCount } from '../../server/core/wording.ts';
import { checkSameBytes } from './agreement.ts';
import { type Bench, simulatedFile, wholeRun } from './bench.ts';
import { type Contender, printTable, race } from './measure.ts';

const ORDERS = { participant: 'by participant', time: 'by time', shuffled: 'shuffled' };

/** The same rows in each order, which must give the same result. */
async function raceOrders(
  bench: Bench,
  rows: number,
  cohort: readonly string[],
  others: readonly Contender[],
  title: string,
): Promise<void> {
  const contenders: Contender[] = [];
  const outputs: [string, string][] = [];
  for (const [order, name] of Object.entries(ORDERS)) {
    const input = await simulatedFile(bench, rows, order === 'participant' ? cohort : [...cohort, '--order', order]);
    const output = join(bench.folder, `${order}-out.csv`);
    contenders.push(wholeRun(bench, name, input, output));
    outputs.push([name, output]);
  }
  const measurements = await race([...contenders, ...others], bench.rounds);
  await checkSameBytes(outputs);
  printTable(title, measurements);
}

export function benchOrders(bench: Bench): Promise<void> {
  return raceOrders(bench, bench.rows, [], [], `Orders of ${formatCount(bench.rows)} rows`);
}

/** Ten times the rows, of a thousand points a participant; and twice the rows in one track. Each runs once. */
export async function benchScale(bench: Bench): Promise<void> {
  const { rows } = bench;
  const contender = async (name: string, count: number, shape: string[]): Promise<Contender> =>
    wholeRun(bench, name, await simulatedFile(bench, count, shape), join(bench.folder, 'other-out.csv'));
  const cohortOf = (count: number): string[] => ['--participants', String(Math.ceil(count / 1000))];
  const oneTrack = ['--participants', '1', '--order', 'shuffled', '--interval', '20'];
  const others = [
    await contender('a tenth of the rows and participants, by participant', rows, cohortOf(rows)),
    await contender(`one participant with ${formatCount(2 * rows)} rows, shuffled`, 2 * rows, oneTrack),
  ];
  const title = `${formatCount(10 * rows)} rows of ${formatCount(Math.ceil(rows / 100))} participants`;
  await raceOrders({ ...bench, rounds: 0 }, 10 * rows, cohortOf(10 * rows), others, title);
}
