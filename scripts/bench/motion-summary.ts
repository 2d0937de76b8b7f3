import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { formatCount } from '../../server/core/wording.ts';
import { type Bench, emptyHome, findPeer, modetrail, peerScript } from './bench.ts';
import { hharFolder } from './hhar-files.ts';
import { type Command, execute, type Measurement, printTable, race } from './measure.ts';

const PEER_SCRIPT = 'duckdb_motion_summary.py';
/** Sums in another order round differently. */
const TOLERANCE = 1e-9;

function recordsOf(csv: string): Record<string, string>[] {
  const [headers, ...rows] = csv
    .trimEnd()
    .split('\n')
    .map((line) => line.split(','));
  return rows.map((cells) => Object.fromEntries(headers.map((header, index) => [header, cells[index]])));
}

function isSameCell(a: string, b: string): boolean {
  return a === b || (a !== '' && b !== '' && Math.abs(Number(a) - Number(b)) <= TOLERANCE);
}

/** Throws unless every cell of each table is also in the first. */
function checkTablesAgree([first, ...others]: readonly Measurement[]): void {
  const expected = recordsOf(first.output);
  for (const { name, output } of others) {
    const records = recordsOf(output);
    if (records.length !== expected.length)
      throw new Error(`${name} has ${records.length} rows, and ${first.name} ${expected.length}.`);
    for (const [row, record] of records.entries()) {
      const header = Object.keys(record).find((key) => !isSameCell(record[key], expected[row][key]));
      if (header !== undefined)
        throw new Error(`Row ${row + 1}, ${header}: ${record[header]} from ${name}, not ${expected[row][header]}.`);
    }
  }
  console.log(`\nAll ${others.length + 1} tables have the same ${expected.length} rows, to within ${TOLERANCE}.`);
}

/** The summary of the four HHAR files: from CSV, and from each side's own store. Times are of whole commands. */
export async function benchMotionSummary(bench: Bench): Promise<void> {
  const folder = await hharFolder(bench);
  const database = join(bench.folder, 'motion.duckdb');
  const fromFiles: [string, Command][] = [['modetrail', modetrail(bench, 'motion', 'summary', folder)]];
  const fromStore: [string, Command][] = [['modetrail', modetrail(bench, 'motion', 'summary')]];
  await emptyHome(bench);
  await execute(modetrail(bench, 'motion', 'import', folder));
  const peer = findPeer('DuckDB', 'duckdb');
  if (peer !== undefined) {
    await rm(database, { force: true });
    await execute(peerScript(PEER_SCRIPT, 'load', folder, database));
    fromFiles.push([peer, peerScript(PEER_SCRIPT, 'files', folder)]);
    fromStore.push([peer, peerScript(PEER_SCRIPT, 'stored', database)]);
  }
  const time = (commands: readonly [string, Command][]): Promise<Measurement[]> =>
    race(
      commands.map(([name, command]) => ({ name, prepare: async (): Promise<Command> => command })),
      bench.rounds,
    );
  const [files, store] = [await time(fromFiles), await time(fromStore)];
  checkTablesAgree([...files, ...store]);
  printTable(`Motion summary from CSV, ${formatCount(bench.rows)} rows`, files);
  printTable("The same from each one's own store, with starting and stopping Postgres", store);
}
