import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { packagePath } from '../../../server/core/paths.ts';
import { stepSummary } from '../../../server/http/schemas/motion-steps.ts';
import { importMotion } from '../../../server/jobs/motion/import/import-motion.ts';
import { simulateMotionCsv } from '../../../server/simulation/motion/motion-csv.ts';
import { type Bout, simulateMotion } from '../../../server/simulation/motion/simulate-motion.ts';
import { modetrail, outputOf, temporaryHome } from '../../support/cli.ts';
import { servedStudy } from '../../support/server.ts';
import { newStudy } from '../../support/study.ts';

/** The first walk runs over a full hour, where streams are cut. */
const START_MS = Date.UTC(2024, 4, 6, 7, 52);
const PART_S = 300;
/** Five minutes each: a wait with a wandering fix, a walk, a slow bus, and a walk with no motion recorded. */
const SPEEDS = [0.1, 1.4, 1.8, 1.4];
const BOUTS: Bout[] = (['Standing', 'Walking', 'Riding'] as const).map((activity) => ({ activity, durationS: PART_S }));
const WEARER = { seed: 1, index: 0, bouts: BOUTS, startMs: START_MS, rateHz: 25 };

function trackCsv(participants: string[], hasSteps = false) {
  const rows = participants.flatMap((participant) => {
    let metres = 0;
    return Array.from({ length: (SPEEDS.length * PART_S) / 5 + 1 }, (_, point) => {
      metres += point > 0 ? 5 * SPEEDS[Math.floor((5 * point - 1) / PART_S)] : 0;
      return [
        participant,
        START_MS / 1000 + 5 * point,
        (1.3 + metres / 111_125).toFixed(7),
        103.8,
        ...(hasSteps ? [9 * point] : []),
      ];
    });
  });
  return [`participant,time,lat,lon${hasSteps ? ',steps' : ''}`, ...rows].join('\n');
}

const motionCsv = (...users: { user: string; startMs?: number }[]) =>
  Buffer.concat([...simulateMotionCsv(users.map((user) => ({ ...WEARER, ...user })))]);

type Study = Awaited<ReturnType<typeof newStudy>>;
const addMotion = ({ context, write }: Study, content: Buffer) =>
  importMotion(context, { dataset: 'default', inputs: [{ path: write(content) }] });

/** For each part of the day, the distinct values of a column. */
async function byPart(study: Study, column: string) {
  const rows = await study.rows('classified', { participants: ['a'] });
  const partOf = (row: Record<string, string>) => Math.floor((Number(row.timestamp) - START_MS / 1000 - 1) / PART_S);
  return SPEEDS.map((_, part) => [...new Set(rows.filter((row) => partOf(row) === part).map((row) => row[column]))]);
}

test('motion turns a slow bus from walking into transit, in either order of imports, and changes nobody else', async () => {
  const study = await servedStudy();
  await study.import(trackCsv(['a', 'other-day', 'no-motion']));
  await study.import(trackCsv(['pedometer'], true));
  const before = await study.analyse();
  expect(await byPart(study, 'mode')).toEqual([['1'], ['1'], ['1'], ['1']]);
  const others = () => study.csv('classified', { participants: ['other-day', 'no-motion', 'pedometer'] });
  const othersBefore = await others();

  await addMotion(
    study,
    motionCsv({ user: 'a' }, { user: 'pedometer' }, { user: 'other-day', startMs: START_MS - 86_400_000 }),
  );
  const { funnel, notices } = await study.analyse();
  expect(await byPart(study, 'mode')).toEqual([['1'], ['1'], ['0'], ['1']]);
  const [waiting, walking, riding, unrecorded] = await byPart(study, 'speed_step');
  expect(Math.max(...[...waiting, ...riding].map(Number))).toBeLessThanOrEqual(0.05);
  expect(Math.min(...walking.map(Number))).toBeGreaterThan(1.7);
  expect(unrecorded).toEqual(['']);
  expect(await others()).toBe(othersBefore);
  expect(funnel).toMatchObject({
    classified: before.funnel.classified,
    participantsWithoutSteps: 2,
    participantsWithMotionSteps: 1,
    classifiedWithMotionSteps: 45,
  });
  expect(notices.join()).toMatch(/from motion data for 1 participant .* 45 classified points/);

  const reasonsAt = async (seconds: number) =>
    (await study.ask(`/datasets/default/track/reasons?participant=a&timeMs=${START_MS + 1000 * seconds}`)).body
      .rules[0];
  expect(await reasonsAt(100)).toMatch(/^Walking: the motion data shows no step/);
  expect(await reasonsAt(700)).toMatch(/^Transit: the feet are idle/);
  expect(await reasonsAt(1000)).toMatch(/^Walking, by speed alone/);
  const post = async (path: string, body: object) => (await study.send('POST', `/datasets/default/${path}`, body)).body;
  const preview = await post('previews/rules', { participant: 'a', parameters: { ignoreSteps: true } });
  expect(preview).toMatchObject({
    before: { transit: 15, classifiedWithMotionSteps: 45 },
    after: { participantsWithoutSteps: 1, classifiedWithMotionSteps: 0 },
    changes: [{ from: 'transit', to: 'walking', points: 15 }],
  });
  expect((await post('speed-samples', { participants: ['a'] })).groups).toMatchObject([
    { hasSteps: true, points: 45 },
    { hasSteps: false, points: 15 },
  ]);

  const reversed = await newStudy();
  await addMotion(reversed, motionCsv({ user: 'a' }));
  await reversed.import(trackCsv(['a']));
  await reversed.analyse();
  expect(await reversed.csv('classified')).toBe(await study.csv('classified', { participants: ['a'] }));
});

test('a file and the dataset made of it give the same steps, by command and by route', async () => {
  const study = await servedStudy();
  const post = (body: object) => study.send('POST', '/datasets/default/motion/step-counts', body);
  await study.import(trackCsv(['a']));
  expect(await post({})).toMatchObject({
    body: { error: { message: expect.stringMatching(/no accelerometer samples/) } },
  });
  const content = motionCsv({ user: 'a' }, { user: 'b' });
  await addMotion(study, content);

  const { body } = await post({});
  expect(body).toEqual(stepSummary.parse(body));
  expect(body).toMatchObject({
    rateHz: 25,
    participants: [{ participant: 'a', recordedS: 899.9 }, { participant: 'b' }],
  });
  expect(Math.abs(body.participants[0].steps - simulateMotion(WEARER).steps)).toBeLessThanOrEqual(3);
  expect((await post({ except: ['b'] })).body.participants).toEqual([body.participants[0]]);
  expect((await post({ participants: ['nobody'] })).status).toBe(404);
  expect(await outputOf(['motion', 'steps', '--participant', 'b'], study)).toMatch(
    new RegExp(`^participant +steps.*\\nb +${body.participants[1].steps} `),
  );

  const path = study.write(gzipSync(`${content}a,Walking,soon,1,2,3\n`), 'motion.csv.gz');
  const noDatabase = { home: study.home, url: 'postgres://127.0.0.1:1/none' };
  expect(JSON.parse(await outputOf(['motion', 'steps', path, '--json'], noDatabase))).toMatchObject({
    ...body,
    rejects: 1,
  });
  expect((await modetrail(['motion', 'steps', path, '--dataset', 'x'], noDatabase)).status).toBe(2);
});

test('samples too sparse to show steps get a warning', async () => {
  const input = Buffer.concat([...simulateMotionCsv([{ ...WEARER, rateHz: 2 }])]);
  const { stderr } = await modetrail(['motion', 'steps', '-'], { home: temporaryHome(), input });
  expect(stderr).toMatch(/Warning: steps could not be counted in 1,800 samples \(100.0%\)/);
});

test('the command counts a real walk', async ({ skip }) => {
  const folder = packagePath('../shared/data/steps');
  skip(!existsSync(folder), '../shared/data/steps is absent');
  const [name, steps] = readFileSync(join(folder, 'true-counts.csv'), 'utf8').split('\n')[1].split(',');
  const output = await outputOf(['motion', 'steps', join(folder, name), '--json'], { home: temporaryHome() });
  expect(Math.abs(JSON.parse(output).steps / Number(steps) - 1)).toBeLessThan(0.02);
});
