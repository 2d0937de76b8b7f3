import { readdirSync, readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { expect, test } from 'vitest';
import { type Place, start } from '../support/cli.ts';
import { commuteCsv } from '../support/csv.ts';
import { holdUp } from '../support/database.ts';
import { newStudy } from '../support/study.ts';

const INTERRUPTED = { status: 1, stderr: expect.stringMatching(/Interrupted\. Nothing was left half-done\.\n$/) };

/** Runs a command until it is held up, and signals it there. */
async function signalAt(hold: Awaited<ReturnType<typeof holdUp>>, args: string[], place: Place, signal?: 'SIGKILL') {
  const command = start(args, place);
  await hold.reached();
  const ended = command.stop(signal);
  await hold.release();
  return ended;
}

async function analysedStudy() {
  const study = await newStudy();
  await study.import(commuteCsv(['a', 'b']));
  await study.analyse();
  const tables = async () => [await study.csv('points'), await study.csv('classified')];
  return { ...study, tables, before: await tables() };
}

test('Ctrl-C during an import stores nothing', async () => {
  const study = await analysedStudy();
  const args = ['import', study.write(commuteCsv(['a', 'c'], 200))];
  expect(await signalAt(await holdUp(study.url, 'chunks'), args, study)).toMatchObject(INTERRUPTED);
  expect([await study.tables(), await study.count('participants')]).toEqual([study.before, 2]);
});

test('Ctrl-C during an analysis leaves the run before it, and nothing of its own', async () => {
  const study = await analysedStudy();
  const args = ['analyse', '--max-speed', '5'];
  expect(await signalAt(await holdUp(study.url, 'results'), args, study)).toMatchObject(INTERRUPTED);
  expect(await study.tables()).toEqual(study.before);
  const counts = await Promise.all(["runs where status = 'cancelled'", 'results', 'partitions'].map(study.count));
  expect(counts).toEqual([1, 2, 0]);
});

test('Ctrl-C during an export leaves the old file, and no draft', async () => {
  const study = await analysedStudy();
  const out = study.write('old', 'exports/out.csv');
  const hold = await holdUp(study.url, 'result_chunks', 'everyone');
  expect(await signalAt(hold, ['export', 'cleaned', '--out', out], study)).toMatchObject(INTERRUPTED);
  expect([readFileSync(out, 'utf8'), readdirSync(dirname(out))]).toEqual(['old', ['out.csv']]);
});

test('after kill -9 during an analysis, the next one just works', async () => {
  const study = await analysedStudy();
  await signalAt(await holdUp(study.url, 'results'), ['analyse', '--max-speed', '5'], study, 'SIGKILL');
  expect(await study.tables()).toEqual(study.before);
  expect(await study.analyse({ maxSpeed: 5 })).toMatchObject({ participantsAnalysed: 2, funnel: { tooFast: 60 } });
  expect(await study.count("runs where status = 'interrupted'")).toBe(1);
});

test.each([
  ['import', 'chunks'],
  ['analyse', 'partitions'],
])('a connection lost during %s gives one clear message', async (name, table) => {
  const study = await analysedStudy();
  const hold = await holdUp(study.url, table);
  const command = start(name === 'import' ? [name, study.write(commuteCsv(['c']))] : [name], study);
  await study.sql('select pg_terminate_backend($1)', [await hold.reached()]);
  await hold.release();
  const stderr = expect.stringMatching(/^(\w+\.\.\.\n)*The connection to the database was lost[^\n]+\n$/);
  expect(await command.ended).toMatchObject({ status: 1, stderr });
  expect(await study.tables()).toEqual(study.before);
});
