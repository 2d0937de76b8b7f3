import { expect, test } from 'vitest';
import { cluster } from '../../server/jobs/clusters/cluster.ts';
import { outputOf } from '../support/cli.ts';
import { commute, commuteCsv, toCsv } from '../support/csv.ts';
import { newStudy } from '../support/study.ts';

const request = { dataset: 'default', k: 2, seed: 1, sample: 5000 };

test('clusters the rows of classified, apart for participants with no steps', async () => {
  const study = await newStudy();
  await study.import(commuteCsv(['a', 'b']));
  const stepless = commute('c', 90).map((line) => line.replace(/,\d+$/, ''));
  await study.import(toCsv('nid,timestamp,lat,lon', stepless));
  await expect(cluster(study.context, request)).rejects.toThrow(/not been analysed/);
  await study.analyse();
  const rows = await study.rows('classified');

  const { speeds, staticPoints } = await cluster(study.context, request);
  expect(speeds).toMatchObject([
    { hasSteps: true, points: 178, sampled: 178 },
    { hasSteps: false, points: 89 },
  ]);
  const transit = rows.filter(({ nid, mode }) => nid !== 'c' && mode === '0');
  expect(speeds[0].clusterings[0]).toMatchObject({
    features: ['speed_step', 'speed_distance'],
    agreement: 1,
    clusters: [{ walkingShare: 1 }, { points: transit.length, centroid: { speed_distance: expect.closeTo(11.1, 1) } }],
  });
  expect(speeds[1].clusterings[1].features).toEqual(['speed_distance', 'acceleration']);
  const own = rows.filter(({ nid }) => nid === 'a');
  const activityPoints = own.filter(({ activityPoint }) => activityPoint === '1').length;
  expect(staticPoints.map(({ participant }) => participant)).toEqual(['a', 'b', 'c']);
  expect(staticPoints[0]).toMatchObject({
    staticPoints: own.filter((row) => Number(row.speed_step) + Number(row.speed_distance) === 0).length,
    activityPoints,
    activityPointsNearCentroid: activityPoints,
    clusters: { length: 2 },
  });
});

test('the command samples by its seed, whatever the threads', async () => {
  const study = await newStudy();
  await study.import(commuteCsv(['a', 'b']));
  await study.analyse();
  const args = ['cluster', '--sample', '40', '--participant', 'b'];
  const text = await outputOf(args, study);
  expect(text).toMatch(/Speeds of 40 of 89 points with steps[\s\S]*static points of "b"/);
  expect(await outputOf(args, { ...study, env: { MODETRAIL_THREADS: '1' } })).toBe(text);
  expect(await outputOf([...args, '--seed', '2'], study)).not.toBe(text);
});

test('says so if the rules kept nothing', async () => {
  const study = await newStudy();
  await study.import(commuteCsv(['a'], 1));
  await study.analyse();
  await expect(cluster(study.context, request)).rejects.toThrow(/nothing to cluster/);
});
