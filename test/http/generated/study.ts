import { buffer } from 'node:stream/consumers';
import { expect } from 'vitest';
import { importMotion } from '../../../server/jobs/motion/import/import-motion.ts';
import { simulateMotionCsv } from '../../../server/simulation/motion/motion-csv.ts';
import { labelledCsv, labelledDay } from '../../jobs/models/labelled.ts';
import { commuteCsv, START_S } from '../../support/csv.ts';
import { servedStudy } from '../../support/server.ts';

const START_MS = START_S * 1000;
const DAY = new Date(START_MS).toISOString().slice(0, 10);
const BOUTS = (['Sitting', 'Walking'] as const).map((activity) => ({ activity, durationS: 15 }));
const ZONES = {
  type: 'FeatureCollection',
  features: [1.2, 1.35].map((south) => ({
    type: 'Feature',
    properties: { name: `from ${south}` },
    geometry: {
      type: 'Polygon',
      coordinates: [
        [
          [103, south],
          [104, south],
          [104, south + 0.15],
          [103, south + 0.15],
          [103, south],
        ],
      ],
    },
  })),
};

function motionCsv(users: string[]) {
  const people = users.map((user, index) => ({ user, seed: 1, index, bouts: BOUTS, rateHz: 20, startMs: START_MS }));
  return Buffer.concat([...simulateMotionCsv(people)]);
}

/** A small synthetic study with points, labels, diaries, motion and models, and the names and files that fit it. */
export async function analysedStudy() {
  const study = await servedStudy();
  const days = ['a', 'b'].flatMap((name) => [0, 1].map((day) => labelledDay(name, ['walk', 'bus'], day)));
  await study.import(labelledCsv(...days, ['a,never,1.3,103.8,walk']));
  await study.import(commuteCsv(['points only']));
  const inputs = [{ path: study.write(motionCsv(['a', 'b', 'motion only'])) }];
  await importMotion(study.context, { dataset: 'default', inputs });
  await study.import(commuteCsv(['a']), { dataset: 'not analysed' });
  const steps: [string, object?][] = [
    ['runs/rules'],
    ['runs/diary'],
    ['runs/activities'],
    ['cohort'],
    ['trainings', { model: 'mine' }],
    ['motion/trainings', { model: 'mine', preset: 'window' }],
  ];
  for (const [path, body] of steps) {
    expect(await study.send('POST', `/datasets/default/${path}`, body)).toMatchObject({ status: 200 });
  }
  const download = async (path: string) => buffer((await fetch(study.api + path)).body as never);
  const files = {
    points: commuteCsv(['new']),
    motion: motionCsv(['new']),
    zones: JSON.stringify(ZONES),
    model: await download('/models/mine'),
    motionModel: await download('/motion-models/mine'),
  };

  const participants = ['a', 'b', 'points only', 'motion only'];
  const times = [START_MS + 30_000, START_MS, START_MS + 86_400_000];
  const names: Record<string, unknown[]> = {
    dataset: ['default', 'default', 'default', 'default', 'not analysed'],
    ...{ participant: participants, participants, except: participants, test: participants, search: ['a'] },
    model: ['mine', 'default'],
    leg: (await study.rows('legs')).map((leg) => leg.leg_id),
    stream: [(await study.ask('/datasets/default/motion/streams?participant=a')).body.streams[0].id],
    run: [1, 2],
    activities: ['Sitting', 'Walking'],
    ...{ day: [DAY], from: [DAY], to: [DAY], start: [`${DAY}T08:00Z`], timeZone: ['Asia/Singapore'] },
    ...{
      timeMs: times,
      fromMs: [START_MS],
      untilMs: times,
      timestamp: [START_S],
      tst: [START_S],
      time: [START_MS * 1e6],
    },
    ...{ lat: [1.3], lon: [103.8], z: [0, 9], x: [0, 1], y: [0, 1], id: [1, 2] },
    ...{ filename: ['file.csv', 'folder/file.csv'], encoding: ['windows-1250'], zoneName: ['name'] },
    ...{ header: ['1', 'lat', 'none'], keep: ['steps'], column: ['lat=lon', 'steps=none'], key: ['0123456789abcdef'] },
  };
  return { ...study, files, names };
}

export type AnalysedStudy = Awaited<ReturnType<typeof analysedStudy>>;
