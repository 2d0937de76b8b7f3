import { expect, onTestFinished, test } from 'vitest';
import { modetrail, outputOf, type Place, start } from '../support/cli.ts';
import { eventually, holdUp } from '../support/database.ts';
import { newStudy } from '../support/study.ts';
import { digest, overlappingFiles } from './cohort.ts';

const files = overlappingFiles(22_000);
const ANALYSE = ['analyse', '--method', 'rules'];

async function importedStudy(paths = files) {
  const study = await newStudy();
  await study.importPaths(paths);
  return { study, place: { home: study.home, url: study.url, env: { MODETRAIL_THREADS: '1' } } };
}

let cleanDigest: string | undefined;

/** What one process gives. */
async function cleanResult() {
  if (cleanDigest !== undefined) return cleanDigest;
  const { study } = await importedStudy();
  await study.analyse();
  cleanDigest = digest(await study.csv('classified'));
  return cleanDigest;
}

async function startWorker(place: Place) {
  const worker = start(['worker'], place);
  onTestFinished(async () => void (await worker.stop('SIGKILL')));
  await worker.sees(/Waiting for work/);
  return worker;
}

/** Starts a run, and holds it where each of so many processes has two partitions in hand. */
async function heldRun({ study, place }: Awaited<ReturnType<typeof importedStudy>>, processes: number) {
  const hold = await holdUp(study.url, 'results');
  const leader = start(ANALYSE, place);
  const lockedJobs = 'select from modetrail_queue.jobs where locked_by is not null';
  await eventually(async () => expect(await study.sql(lockedJobs)).toHaveLength(2 * processes));
  await hold.reached();
  return { leader, release: hold.release };
}

test('three workers, one of them killed midway, give the same bytes as one process', async () => {
  const setting = await importedStudy();
  const [victim, ...others] = await Promise.all([1, 2, 3].map(() => startWorker(setting.place)));
  const { leader, release } = await heldRun(setting, 4);
  await victim.stop('SIGKILL');
  await release();
  expect((await leader.ended).status).toBe(0);
  expect(digest(await setting.study.csv('classified'))).toBe(await cleanResult());
  for (const worker of others) {
    expect(await worker.stop()).toMatchObject({ status: 0, stderr: expect.stringContaining('Analysed partition') });
  }
});

test('a worker that hangs inside a transaction loses its partitions, and goes on when it wakes', async () => {
  const setting = await importedStudy();
  const { study } = setting;
  const worker = await startWorker(setting.place);
  const { leader, release } = await heldRun(setting, 2);
  worker.child.kill('SIGSTOP');
  await release();
  // Stands in for the wait: the leader renews its heartbeat long before it would count as silent.
  const [{ id }] = await eventually(async () => {
    const silent = await study.sql("select id from modetrail_store.workers where seen_at < now() - interval '4 s'");
    expect(silent).toHaveLength(1);
    return silent;
  });
  await study.sql("update modetrail_store.workers set seen_at = now() - interval '1 min' where id = $1", [id]);
  expect((await leader.ended).status).toBe(0);
  worker.child.kill('SIGCONT');
  expect(digest(await study.csv('classified'))).toBe(await cleanResult());
  await eventually(async () => expect(await study.count('workers')).toBe(1));
});

test('two imports and an analysis at once leave a right result', async () => {
  const { study, place } = await importedStudy([files[0]]);
  await Promise.all(
    [['import', files[1]], ['import', ...files.toReversed()], ANALYSE].map((args) => outputOf(args, place)),
  );
  await study.analyse();
  expect(digest(await study.csv('classified'))).toBe(await cleanResult());
  expect(await study.count('rejects')).toBe(1);
});

test('a run can be listed and cancelled from another command', async () => {
  const setting = await importedStudy();
  const { study, place } = setting;
  const { leader, release } = await heldRun(setting, 1);
  expect(await outputOf(['runs'], place)).toMatch(/1 +default +rules +running, 0 of \d+ partitions/);
  const cancelling = start(['runs', 'cancel', '1'], place);
  const waitingToCancel = `select from pg_stat_activity
    where datname = current_database() and wait_event_type = 'Lock' and query like 'update "runs"%'`;
  await eventually(async () => expect(await study.sql(waitingToCancel)).toHaveLength(1));
  await release();
  expect((await cancelling.ended).status).toBe(0);
  expect(await leader.ended).toMatchObject({ status: 1, stderr: expect.stringContaining('Run 1 was cancelled') });
  expect(JSON.parse(await outputOf(['runs', '--json'], place)).runs).toMatchObject([{ id: 1, status: 'cancelled' }]);
  expect([await study.count('results'), await study.count('result_chunks')]).toEqual([0, 0]);
  expect((await modetrail(['runs', 'cancel', '1'], place)).stderr).toContain('has ended already');
});

test('a run whose leader was killed is listed as interrupted', async () => {
  const setting = await importedStudy();
  const { leader, release } = await heldRun(setting, 1);
  await leader.stop('SIGKILL');
  await release();
  await eventually(async () => expect(await outputOf(['runs'], setting.place)).toContain('interrupted'));
});

test('a failing partition is retried, and then reported by participant', async () => {
  const study = await newStudy();
  await study.import(
    `participant,time,lat,lon\n${['anna', 'ben', 'cleo'].map((id) => `${id},1468195200,1,2\n`).join('')}`,
  );
  await study.analyse();
  await study.sql(`update modetrail_store.chunks set data = '\\x01'
    where participant_id = (select id from modetrail_store.participants where name = 'ben')`);
  const failing = study.analyse({ maxSpeed: 9 }).catch((error) => error.message);
  for (const attempts of [1, 2]) {
    const retryNow =
      'update modetrail_queue._private_jobs set run_at = now() where attempts = $1 and locked_at is null returning id';
    await eventually(async () => expect(await study.sql(retryNow, [attempts])).toHaveLength(1));
  }
  expect(await failing).toMatch(/^Run 2 failed after 3 attempts, and changed nothing:\n {2}participant "ben": [^\n]+$/);
  expect(await study.count('results where run_id = 1')).toBe(3);
});

test('more analyses at once than there are connections all finish', async () => {
  const study = await newStudy();
  await study.import('participant,time,lat,lon\nanna,1468195200,1,2\n');
  const runs = await Promise.all(Array.from({ length: 36 }, () => study.analyse()));
  expect(runs.map((run) => run.participantsAnalysed).sort()).toEqual([...Array(35).fill(0), 1]);
});
