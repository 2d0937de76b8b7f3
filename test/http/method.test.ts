import { expect, test } from 'vitest';
import { clusterSummary, speedSample } from '../../server/http/schemas/clusters.ts';
import { evaluation, modelList, trainingSummary } from '../../server/http/schemas/models.ts';
import { parameterList } from '../../server/http/schemas/parameters.ts';
import { diaryPreview, rulesPreview } from '../../server/http/schemas/previews.ts';
import { diarySummary, latestRuns, rulesSummary, runList } from '../../server/http/schemas/runs.ts';
import { labelledCsv, labelledDay } from '../jobs/models/labelled.ts';
import { commute, commuteCsv, toCsv } from '../support/csv.ts';
import { servedStudy } from '../support/server.ts';

const DATASET = '/datasets/default';

/** An answer's body, which must hold exactly what its schema says. */
function checked<Body>(schema: { parse(body: unknown): Body }, { status, body }: { status?: number; body: unknown }) {
  expect({ status, body }).toEqual({ status: 200, body: schema.parse(body) });
  return body as Body;
}

test('previews thresholds without storing them, and a run then does what the preview said', async () => {
  const { ask, send, rows, count, ...study } = await servedStudy();
  await study.import(commuteCsv(['a']));
  const post = (path: string, body?: object) => send('POST', `${DATASET}/${path}`, body);
  const latest = async () => checked(latestRuns, await ask(`${DATASET}/runs/latest`));
  expect(await latest()).toEqual({ rules: null, diary: null, activities: null });
  const { rules: specs } = checked(parameterList, await ask('/parameters'));
  const first = checked(rulesSummary, await post('runs/rules'));
  expect(first.parameters).toEqual(Object.fromEntries(specs.map((spec) => [spec.name, spec.default])));
  const diary = checked(diarySummary, await post('runs/diary'));

  const parameters = { transitSpeed: 0.5 };
  const walks = (await rows('classified')).filter((row) => Number(row.speed_step) > 0);
  const preview = checked(rulesPreview, await post('previews/rules', { participant: 'a', parameters }));
  expect(preview.before).toEqual(first.funnel);
  expect(preview.changes).toEqual([{ from: 'walking', to: 'transit', points: 30 }]);
  expect(preview.changed.lat).toEqual(walks.map(({ lat }) => expect.closeTo(Number(lat), 5)));
  expect(preview.unchanged.lat).toHaveLength(60);
  const apart = await post('previews/rules', { participant: 'a', parameters: { activityDistance: 1e6 } });
  expect(apart.body.changes).toEqual([{ from: 'activityPoint', to: 'walking', points: first.funnel.activityPoints }]);
  const stayless = checked(
    diaryPreview,
    await post('previews/diary', { participant: 'a', parameters: { minStay: 9000 } }),
  );
  expect(diary.counts.stays).toBeGreaterThan(0);
  expect(stayless).toMatchObject({ before: { stays: diary.counts.stays }, after: { stays: 0 } });
  expect(await count('runs')).toBe(2);

  await post('runs/rules', parameters);
  expect((await latest()).rules).toMatchObject({ funnel: preview.after, parameters, isStale: false });
  expect((await post('previews/rules', { participant: 'a', parameters })).body.changes).toEqual([]);
  await study.import(commuteCsv(['b']));
  expect(await latest()).toMatchObject({ rules: { isStale: true }, diary: { isStale: true } });

  const page = checked(runList, await ask('/runs?dataset=default&limit=2'));
  expect(page).toMatchObject({ total: 3, runs: [{ id: 3, status: 'done', parameters }, { method: 'diary' }] });
  expect((await ask('/runs?offset=2')).body.runs).toMatchObject([{ id: 1 }]);
  await study.sql("update modetrail_store.runs set status = 'running' where id = 1");
  expect((await send('POST', '/runs/1/cancel')).status).toBe(200);
  expect((await ask('/runs?offset=2')).body.runs).toMatchObject([{ status: 'cancelled' }]);

  const refusals: [string, object, number, RegExp][] = [
    [`${DATASET}/runs/rules`, { transitSpeed: -1 }, 400, /transitSpeed/],
    [`${DATASET}/runs/rules`, { minStay: 1 }, 400, /minStay/],
    [`${DATASET}/runs/rules`, { minInterval: 100 }, 400, /min-interval/],
    [`${DATASET}/runs/diary`, { model: 'none' }, 404, /no model/],
    [`${DATASET}/previews/rules`, { participant: 'z' }, 404, /no participant/],
    [`${DATASET}/clusters`, { sample: 1e6 }, 400, /sample/],
    [`${DATASET}/evaluations`, { model: 'default', folds: 2 }, 400, /folds: cannot be used with "model"/],
    [`${DATASET}/trainings`, { model: 'mine' }, 422, /no labels/],
    ['/runs/3/cancel', {}, 409, /ended already/],
    ['/runs/99999999999/cancel', {}, 400, /run/],
  ];
  for (const [path, body, status, message] of refusals) {
    expect(await send('POST', path, body)).toMatchObject({
      status,
      body: { error: { message: expect.stringMatching(message) } },
    });
  }
});

test('plots the very sample that it clusters, apart for points with no steps', async () => {
  const { send, analyse, ...study } = await servedStudy();
  await study.import(commuteCsv(['a', 'b']));
  await study.import(
    toCsv(
      'nid,timestamp,lat,lon',
      commute('c', 90).map((line) => line.replace(/,\d+$/, '')),
    ),
  );
  await analyse();
  const request = { sample: 50, seed: 7 };
  const { speeds } = checked(clusterSummary, await send('POST', `${DATASET}/clusters`, request));
  const { groups } = checked(speedSample, await send('POST', `${DATASET}/speed-samples`, { ...request, maxK: 3 }));
  expect(groups).toMatchObject([
    { points: 178, speedStep: { length: 50 }, clusterings: [speeds[0].clusterings[0], { k: 3 }] },
    { points: 89, speedStep: null, clusterings: [speeds[1].clusterings[0], { k: 3 }] },
  ]);
  const [{ speedDistance, isWalking, clusterings }] = groups;
  expect(clusterings[0].clusterOfPoint).toEqual(speedDistance.map((speed) => Number(speed > 4)));
  expect(isWalking).toEqual(speedDistance.map((speed) => speed < 4));
});

test('trains, scores, downloads, uploads and deletes models, and says whom a model has seen', async () => {
  const { ask, send, ...study } = await servedStudy();
  await study.import(labelledCsv(...['a', 'b'].map((name) => labelledDay(name, ['walk', 'bus']))));
  expect((await ask(`${DATASET}/label-sources`)).body).toEqual({ hasLabelColumn: true, correctedParticipants: 0 });
  const trained = await send('POST', `${DATASET}/trainings`, { model: 'my model', except: ['b'] });
  expect(checked(trainingSummary, trained)).toMatchObject({ participants: 1, points: 80 });

  const file = await ask('/models/my%20model');
  expect(file.headers['content-disposition']).toContain('my_model.json');
  expect(file.body).not.toHaveProperty('trainingRecord');
  const upload = (name: string, content: string) =>
    ask(`/models/${name}`, { 'content-type': 'application/octet-stream' }, content, 'PUT');
  expect((await upload('copy', JSON.stringify(file.body))).body).toEqual({ isReplacement: false });
  expect((await upload('copy', '{"format"')).status).toBe(422);
  expect((await upload('default', JSON.stringify(file.body))).status).toBe(400);

  const score = async (body: object) => checked(evaluation, await send('POST', `${DATASET}/evaluations`, body));
  const own = await score({ model: 'my model' });
  expect(own).toMatchObject({ participants: 2, participantsSeen: 1 });
  expect(await score({ model: 'copy' })).toMatchObject({ confusion: own.confusion, participantsSeen: null });
  expect(await score({ test: ['b'] })).toMatchObject({ participants: 1, participantsSeen: 0 });

  expect((await send('DELETE', '/models/my%20model')).status).toBe(200);
  expect((await ask('/models/my%20model')).status).toBe(404);
  expect(checked(modelList, await ask('/models')).models).toMatchObject([
    { origin: 'shipped' },
    { name: 'copy', origin: 'file' },
  ]);
});
