import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { collect } from '../../../server/core/concurrency.ts';
import { packagePath } from '../../../server/core/paths.ts';
import { refreshAnalyses } from '../../../server/jobs/analyse/refresh.ts';
import { importMotion, type MotionImportRequest } from '../../../server/jobs/motion/import/import-motion.ts';
import { evaluateActivities } from '../../../server/jobs/motion/models/evaluate.ts';
import { readActivities } from '../../../server/jobs/motion/models/read-activities.ts';
import { simulateMotion } from '../../../server/simulation/motion/simulate-motion.ts';
import { getDataset } from '../../../server/store/datasets.ts';
import { modetrail, outputOf } from '../../support/cli.ts';
import { parseCsv } from '../../support/csv.ts';
import { servedStudy } from '../../support/server.ts';
import { newStudy } from '../../support/study.ts';

type Study = Awaited<ReturnType<typeof newStudy>>;

const BOUTS = (['Sitting', 'Walking', 'Jogging'] as const).map((activity) => ({ activity, durationS: 30 }));
const TRUTH = BOUTS.map(({ activity }) => activity);
const START_MS = Date.UTC(2024, 4, 1, 8, 10);

/** Synthetic people, each of whom sits, walks and jogs. */
function store(
  study: Study,
  people: number[],
  {
    names = TRUTH as string[],
    startMs = START_MS,
    ...request
  }: Partial<MotionImportRequest> & { names?: string[]; startMs?: number } = {},
) {
  const rows = people.flatMap((index) => {
    const { timeMs, x, y, z } = simulateMotion({ seed: 1, index, bouts: BOUTS, rateHz: 20, startMs });
    const labelAt = (time: number) => names[Math.min(2, Math.floor((time - startMs) / 30_000))];
    return Array.from(timeMs, (time, at) => [`u${index}`, labelAt(time), time, x[at], y[at], z[at]].join());
  });
  const path = study.write(['user,activity,timestamp,x,y,z', ...rows].join('\n'));
  return importMotion(study.context, { dataset: 'default', inputs: [{ path }], ...request });
}

async function timelines({ context }: Study) {
  const all = await (await context.services.database()).snapshot(async (session) =>
    collect(readActivities(session, (await getDataset(session.db, 'default')).id)),
  );
  return Object.fromEntries(
    all.map(({ participant, stretches }) => [participant, stretches.map(({ activity }) => activity)]),
  );
}

test('a model is trained, scored, moved as a file and deleted over HTTP', async () => {
  const study = await servedStudy();
  await store(study, [0, 1, 2, 3]);
  await store(study, [0, 4], { dataset: 'other', names: ['SIT', 'walk', '__proto__'] });
  const post = async (path: string, body: object) => (await study.send('POST', `/datasets/${path}`, body)).body;

  const trained = await post('default/motion/trainings', {
    model: 'mine',
    preset: 'window',
    except: ['u3'],
    evaluate: true,
  });
  expect(trained).toMatchObject({
    participants: 3,
    description: { activities: ['Jogging', 'Sitting', 'Walking'], fits: { hasGravity: true }, scores: { folds: 3 } },
  });

  const unseen = await post('default/motion/evaluations', { preset: 'window', learner: 'logistic' });
  expect(unseen).toMatchObject({ split: 'participant', participantsSeen: 0, folds: { length: 4 } });
  expect(unseen.accuracy).toBeGreaterThan(0.5);

  const other = await post('other/motion/evaluations', { model: 'mine' });
  expect(other.participantsSeen).toBe(1);
  expect(other.activities.map(({ windows }: { windows: number }) => windows)).toEqual([0, 12, 12]);
  expect(other.notices[0]).toMatch(/does not know: "__proto__"/);
  expect(other.notices.at(-1)).toMatch(/"mine" was trained on 1 of/);

  for (const [body, message] of [
    [{ model: 'mine', trees: 3 }, /cannot be used with "model"/],
    [{ activities: ['swim'] }, /No sample is labelled "swim"/],
    [{ activities: ['walk'] }, /only "Walking"/],
    [{ participants: ['u0'] }, /only 1 participant/],
    [{ folds: 5 }, /too few for 5 folds/],
    [{ preset: 'window', windowMs: 60_000 }, /fewer than two activities/],
  ] as const) {
    expect((await post('default/motion/evaluations', body)).error.message).toMatch(message);
  }

  const file = JSON.stringify((await study.ask('/motion-models/mine')).body);
  expect(file).not.toMatch(/trainingRecord|u0/);
  const upload = (path: string) => study.ask(path, { 'content-type': 'application/octet-stream' }, file, 'PUT');
  expect((await upload('/motion-models/copy')).status).toBe(200);
  expect((await upload('/models/copy')).body.error.message).toMatch(/not a usable mode model/);
  expect((await post('other/motion/evaluations', { model: 'copy' })).confusion).toEqual(other.confusion);
  await study.send('DELETE', '/motion-models/mine');
  expect((await study.ask('/motion-models')).body.models).toMatchObject([
    { name: 'default', origin: 'shipped' },
    { name: 'copy', origin: 'file', description: trained.description },
  ]);
});

test('labels that only tell people apart score nothing on unseen users, and much on a random split', async () => {
  const study = await newStudy();
  for (const index of [0, 1, 2]) await store(study, [index], { names: TRUTH.map((name) => `${name} ${index}`) });
  const request = { dataset: 'default', preset: 'running', trees: 2 } as const;
  const unseen = await evaluateActivities(study.context, request);
  expect(unseen.accuracy).toBe(0);
  expect(unseen.notices.join()).toMatch(/A model had no .*"Sitting 0"/);
  const random = await evaluateActivities(study.context, { ...request, split: 'random' });
  expect(random.accuracy).toBeGreaterThan(0.5);
  expect(random.notices.join()).toMatch(/hides/);
});

test('a run redoes only who has changed, labels only what fits, and keeps apart from the rules', async () => {
  const study = await servedStudy();
  await store(study, [0, 1]);
  await study.send('POST', '/datasets/default/motion/trainings', { model: 'mine', preset: 'window' });
  const run = async () => (await study.send('POST', '/datasets/default/runs/activities', { model: 'mine' })).body;
  expect(await run()).toMatchObject({ participantsAnalysed: 2, counts: { participants: 2, stretches: 6 } });
  expect(await run()).toMatchObject({ participantsAnalysed: 0, counts: { participants: 2 } });

  await store(study, [1], { startMs: START_MS + 7_200_000 });
  await store(study, [2], { gravity: 'excluded' });
  await store(study, [3], { sensor: 'gyroscope' });
  await store(study, [4], { deviceType: 'watch' });
  await study.import('nid,time,lat,lon\nwalker,2024-05-01T08:00:00Z,1.3,103.8\n');
  const { isAnalysed, notices } = await refreshAnalyses(study.context, 'default');
  expect(isAnalysed).toBe(true);
  expect(notices.join('\n')).toMatch(/only a gyroscope.*stretches are left unlabelled.*gravity.*a watch/s);
  expect(await timelines(study)).toEqual({ u0: TRUTH, u1: [...TRUTH, ...TRUTH], u2: [], u4: [] });
  expect((await study.ask('/datasets/default/runs/latest')).body).toMatchObject({
    rules: { funnel: { participants: 1 } },
    diary: { counts: { participants: 1 } },
    activities: { isStale: false, parameters: { model: 'mine' }, counts: { participants: 4 } },
  });
  expect((await study.ask('/datasets/default/motion/model')).body.model.name).toBe('mine');

  const latest = async (participant: string) =>
    (await study.ask(`/datasets/default/motion/latest-activity?model=mine&participant=${participant}`)).body;
  expect(await latest('u1')).toMatchObject({ activity: 'Jogging', samples: 250 });
  expect(await latest('u2')).toMatchObject({ activity: null, problem: expect.stringContaining('gravity') });
  expect((await latest('u3')).error.message).toMatch(/only gyroscope/);
  expect((await latest('walker')).error.message).toMatch(/no motion data/);

  await study.send('DELETE', '/motion-models/mine');
  expect((await study.ask('/datasets/default/motion/model')).body.model).toBeNull();
  expect((await refreshAnalyses(study.context, 'default')).notices[0]).toMatch(
    /^The samples are stored, but the activities/,
  );
});

test('the commands train the same model on any number of threads, and predict with it', async () => {
  const study = await newStudy();
  await store(study, [0, 1]);
  for (const threads of ['1', '3']) {
    await outputOf(['motion', 'train', '--model', threads, '--preset', 'window', '--window', '2.5'], {
      ...study,
      env: { MODETRAIL_THREADS: threads },
    });
  }
  expect(await study.sql('select distinct digest from modetrail_store.motion_models')).toHaveLength(1);
  const predict = ['motion', 'predict', '--model', '1', '--participant', 'u1'];
  expect(parseCsv(await outputOf(predict, study)).map(({ activity }) => activity)).toEqual(TRUTH);
  expect(await modetrail([...predict, '--latest', '10'], study)).toMatchObject({
    status: 1,
    stdout: '',
    stderr: expect.stringContaining('10 samples cannot fill a window'),
  });
});

const DATA = packagePath('..', 'shared', 'data');

test('the presets repeat their published figures', async ({ skip }) => {
  skip(!existsSync(DATA), 'The public test data is absent.');
  const { context } = await newStudy();
  await importMotion(context, { dataset: 'sds', inputs: [{ path: join(DATA, 'sds', 'dataTraining.csv') }] });
  await importMotion(context, { dataset: 'wisdm', inputs: [{ path: join(DATA, 'wisdm', 'wisdm.csv.gz') }] });
  const accuracy = async (dataset: string, preset: 'window' | 'running', activities?: string[]) =>
    (await evaluateActivities(context, { dataset, preset, activities, split: 'random' })).accuracy;
  expect(await accuracy('sds', 'running')).toBeGreaterThanOrEqual(0.975);
  expect(await accuracy('wisdm', 'window')).toBeGreaterThanOrEqual(0.85);
  expect(await accuracy('wisdm', 'window', ['walking', 'jogging', 'standing', 'sitting'])).toBeGreaterThanOrEqual(0.98);
});
