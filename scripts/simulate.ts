import { writeFile } from 'node:fs/promises';
import { Command, InvalidArgumentError, Option } from 'commander';
import {
  type CohortOptions,
  checkCohort,
  MAX_DAYS,
  participantsForRows,
  ROW_ORDERS,
} from '../server/simulation/cohort.ts';
import { simulateSensorCsv } from '../server/simulation/sensor-csv.ts';

interface Flags {
  rows?: number;
  participants?: number;
  days?: number;
  order: CohortOptions['order'];
  seed: number;
  label?: boolean;
  interval?: number;
  out: string;
}

const DEFAULT_DAYS = 5;
const NEWLINE = 10;

function parseWholeNumber(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError('Expected a whole number.');
  return Number(text);
}

function cohortFor({ rows, participants, days, order, seed, label, interval }: Flags): CohortOptions {
  // The study ends at `maxRows`, so the longest one allowed lasts just as many days as the rows need.
  const defaultDays = rows !== undefined && participants !== undefined ? MAX_DAYS : DEFAULT_DAYS;
  const cohort = {
    seed,
    participants: participants ?? 1,
    days: days ?? defaultDays,
    maxRows: rows,
    order,
    intervalS: interval,
  };
  checkCohort(cohort);
  if (participants === undefined && rows) cohort.participants = participantsForRows(cohort, rows);
  return { ...cohort, withLabel: label };
}

async function writeCohort(cohort: CohortOptions, path: string): Promise<number> {
  let lines = 0;
  function* countedChunks(): Generator<Buffer> {
    for (const chunk of simulateSensorCsv(cohort)) {
      const bytes = Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length);
      for (let at = bytes.indexOf(NEWLINE); at >= 0; at = bytes.indexOf(NEWLINE, at + 1)) lines++;
      yield bytes;
    }
  }
  await writeFile(path, countedChunks());
  return lines - 1;
}

const program: Command = new Command('simulate')
  .description('Write a synthetic cohort of Singapore students as CSV in the sensor layout.')
  .option('--rows <n>', 'exact number of rows; participants or days follow from it', parseWholeNumber)
  .option('--participants <n>', 'number of students', parseWholeNumber)
  .option('--days <n>', `number of days (default: ${DEFAULT_DAYS}, or as many as the rows need)`, parseWholeNumber)
  .addOption(new Option('--order <order>', 'order of the rows').choices(ROW_ORDERS).default('participant'))
  .option('--seed <n>', 'the same seed gives the same file', parseWholeNumber, 1)
  .option('--interval <seconds>', 'a GPS logger that records round the clock, not the wearable', parseWholeNumber)
  .option('--label', 'add the true mode as a 20th column')
  .requiredOption('--out <file>', 'the file to write')
  .exitOverride((error) => process.exit(error.exitCode === 0 ? 0 : 2));

const flags = program.parse().opts<Flags>();
if (flags.rows === undefined && flags.participants === undefined) program.error('error: give --rows or --participants');

try {
  const cohort = cohortFor(flags);
  const rows = await writeCohort(cohort, flags.out);
  console.error(`Wrote ${rows} synthetic rows for a cohort of ${cohort.participants} to ${flags.out}`);
  if (rows < (flags.rows ?? 0)) throw new Error(`that is short of ${flags.rows} rows: raise --participants or --days`);
} catch (error) {
  console.error(`error: ${error instanceof Error ? error.message : error}`);
  process.exitCode = error instanceof RangeError ? 2 : 1;
}
