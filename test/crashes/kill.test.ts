import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { beforeAll, expect, test } from 'vitest';
import { findPostmaster } from '../../server/store/embedded/postmaster.ts';
import { outputOf, start, temporaryHome } from '../support/cli.ts';
import { digest, overlappingFiles, stateOf } from './cohort.ts';

/** CRASH_ROUNDS=50 runs the long form. Every seven rounds cover each of the cases. */
const ROUNDS = Number(process.env.CRASH_ROUNDS ?? 7);
const CASES = [
  ['command', 'import'],
  ['postgres', 'analyse'],
  ['command', 'export'],
  ['postgres', 'import'],
  ['worker', 'analyse'],
  ['command', 'analyse'],
  ['postgres', 'export'],
] as const;
const FIRST_WORDS = { import: /Reading/, analyse: /Analysing/, export: /Exporting/ };

const place = { home: temporaryHome() };
const outFolder = temporaryHome();
const out = join(outFolder, 'classified.csv');
const [first, second] = overlappingFiles(2800);
const argumentsOf = (dataset: string) => ({
  import: ['import', second, '--dataset', dataset],
  analyse: ['analyse', '--method', 'rules', '--dataset', dataset],
  export: ['export', 'classified', '--out', out, '--dataset', dataset],
});
const STEPS = ['import', 'analyse', 'export'] as const;

let before: Awaited<ReturnType<typeof stateOf>>;
let after: typeof before;
const stepMs = { import: 0, analyse: 0, export: 0 };

beforeAll(async () => {
  await outputOf(['run', first, '--out', out, '--dataset', 'clean'], place);
  before = await stateOf('clean', place);
  for (const step of STEPS) {
    const command = start(argumentsOf('clean')[step], place);
    await command.sees(FIRST_WORDS[step]);
    const startMs = Date.now();
    expect((await command.ended).status).toBe(0);
    stepMs[step] = Date.now() - startMs;
  }
  after = await stateOf('clean', place);
  expect([after.imported === before.imported, after.classified === before.classified]).toEqual([false, false]);
});

/** Kills the server and, in every other round, all its processes too, as a power cut would. */
function killPostgres(withChildren: boolean) {
  const pid = findPostmaster(join(place.home, 'postgres', 'data'))?.pid;
  if (pid === undefined) return;
  const processes = execFileSync('ps', ['-A', '-o', 'pid=,ppid='], { encoding: 'utf8' }).trim().split('\n');
  const children = processes.map((line) => line.trim().split(/ +/).map(Number)).filter(([, parent]) => parent === pid);
  for (const victim of [pid, ...(withChildren ? children.map(([child]) => child) : [])]) {
    try {
      process.kill(victim, 'SIGKILL');
    } catch {
      // It had just ended.
    }
  }
}

const rounds = Array.from({ length: ROUNDS }, (_, round) => [round, ...CASES[round % CASES.length]] as const);

test.each(rounds)('round %i: kill -9 of the %s during %s', async (round, victim, step) => {
  const dataset = `round-${round}`;
  const steps = argumentsOf(dataset);
  await outputOf(['run', first, '--out', out, '--dataset', dataset], place);
  for (const earlier of STEPS.slice(0, STEPS.indexOf(step))) await outputOf(steps[earlier], place);
  writeFileSync(out, 'the old file');
  const worker = victim === 'worker' ? start(['worker'], place) : undefined;
  await worker?.sees(/Waiting for work/);

  const command = start(steps[step], place);
  await command.sees(FIRST_WORDS[step]);
  // Multiples of the golden ratio spread the moments evenly over the step, however many rounds there are.
  await sleep(((0.1 + round * 0.618034) % 1) * 0.8 * stepMs[step]);
  if (victim === 'postgres') killPostgres(round % 2 === 0);
  else await (worker ?? command).stop('SIGKILL');
  const { status, stderr } = await command.ended;
  if (victim === 'worker') expect(status).toBe(0);
  if (status === 1) expect(stderr.trimEnd().split('\n').at(-1)).toMatch(/connection to the database was lost/);
  if (process.env.CRASH_ROUNDS) console.log(`${victim} during ${step}: ${status === 0 ? 'finished' : 'cut short'}`);

  // What was acknowledged is there, and the rest is there whole or not at all.
  const state = await stateOf(dataset, place);
  const allowed = (changingStep: string, old: string, changed: string) => {
    if (step === changingStep) return status === 0 ? [changed] : [old, changed];
    return STEPS.indexOf(step) > STEPS.indexOf(changingStep as typeof step) ? [changed] : [old];
  };
  expect(allowed('import', before.imported, after.imported)).toContain(state.imported);
  expect(allowed('analyse', before.classified, after.classified)).toContain(state.classified);
  expect(allowed('export', digest('the old file'), after.classified)).toContain(digest(readFileSync(out)));

  for (const next of STEPS.slice(STEPS.indexOf(step))) await outputOf(steps[next], place);
  expect(digest(readFileSync(out))).toBe(after.classified);
  // A draft that a killed command left is gone too.
  expect(readdirSync(outFolder)).toEqual(['classified.csv']);
  expect(findPostmaster(join(place.home, 'postgres', 'data'))).toBeUndefined();
});
