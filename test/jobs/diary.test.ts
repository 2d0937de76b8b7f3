import { expect, test } from 'vitest';
import { analyseDiary, type DiaryRequest } from '../../server/jobs/analyse/analyse.ts';
import { correctLeg } from '../../server/jobs/diary/correct.ts';
import { Journey, MONDAY_MS, schoolDay } from '../analysis/diary/journey.ts';
import { modetrail, outputOf } from '../support/cli.ts';
import { newStudy } from '../support/study.ts';

const HEADER = 'participant,time,lat,lon,noise\n';
/** The noise is 80 on the first ride, which is the points from 920 to 950, and 40 otherwise. */
const dayRows = (participant: string, lon?: number) =>
  schoolDay(lon, 30).rows(participant, (point) => (point > 922 && point < 948 ? ',80' : ',40'));
const ROWS = [...dayRows('anna'), ...dayRows('=ben')];

async function diaryStudy(parts = [ROWS]) {
  const study = await newStudy();
  const diary = (request?: DiaryRequest) => analyseDiary(study.context, 'default', request);
  for (const rows of parts) {
    await study.import(HEADER + rows.join(''), { keep: ['noise'] });
    await diary();
  }
  return { ...study, diary };
}

test('every point links to its stay or leg, across chunks too', async () => {
  const study = await diaryStudy([schoolDay(103.8, 4).rows('anna', () => ',40')]);
  const [points, stays, legs] = await Promise.all([study.rows('points'), study.rows('stays'), study.rows('legs')]);
  expect(await study.count('chunks')).toBeGreaterThan(2);
  const linked = (column: string, id: string) => points.filter((point) => point[column] === id);
  for (const { stay_id, points: count } of stays) {
    expect(linked('stay_id', stay_id).map(({ mode, leg_id }) => mode + leg_id)).toEqual(Array(+count).fill('stay'));
  }
  for (const { leg_id, trip_id, mode, points: count } of legs) {
    expect(linked('leg_id', leg_id).map((point) => [point.mode, point.trip_id])).toEqual(
      Array(+count).fill([mode, trip_id]),
    );
  }
  expect([...stays, ...legs].reduce((sum, episode) => sum + Number(episode.points), 0)).toBe(points.length);
});

test('the same points give the same diary in any order and any number of imports', async () => {
  const whole = await diaryStudy();
  const inParts = await diaryStudy([
    ROWS.filter((_, row) => row % 3 === 0).reverse(),
    ROWS.filter((_, row) => row % 3 !== 0),
  ]);
  for (const table of ['points', 'stays', 'places', 'trips', 'legs'] as const)
    expect(await inParts.csv(table)).toBe(await whole.csv(table));
});

test("a diary run leaves the rules' results alone, and later points have no mode until the next", async () => {
  const study = await diaryStudy();
  await study.analyse();
  const classified = await study.csv('classified');
  await study.diary({ minStay: 600 });
  expect(await study.csv('classified')).toBe(classified);
  await study.import(`${HEADER}cleo,2016-07-11T00:00:00Z,1.3,103.8,\n`);
  expect(await study.rows('points', { participants: ['cleo'] })).toMatchObject([{ mode: '', leg_id: '' }]);
  expect(await study.diary({ minStay: 600 })).toMatchObject({
    participantsAnalysed: 1,
    counts: { participants: 3, stays: 6 },
  });
});

test('a correction stands beside the detected mode, outlasts runs, and can be undone', async () => {
  const study = await diaryStudy();
  const before = await study.csv('legs');
  const ride = async () => (await study.rows('legs')).find((leg) => leg.leg_id === 'anna-L2');
  const { detectedMode } = await correctLeg(study.context, 'default', 'anna-L2', 'bike');
  expect(detectedMode).not.toBe('bike');
  await study.diary({ stayRadius: 80 });
  expect(await ride()).toMatchObject({ mode: 'bike', detected_mode: detectedMode });
  expect(
    new Set((await study.rows('points')).filter((point) => point.leg_id === 'anna-L2').map((point) => point.mode)),
  ).toEqual(new Set(['bike']));
  expect((await study.rows('trips', { participants: ['anna'] }))[0].main_mode).toBe('bike');
  expect(await study.sql("select leg_id from modetrail.legs where mode = 'bike'")).toEqual([{ leg_id: 'anna-L2' }]);
  expect(await study.rows('corrections')).toMatchObject([{ participant: 'anna', mode: 'bike', legs: '1' }]);

  await study.diary();
  await outputOf(['correct', 'anna-L2', '--undo'], study);
  expect(await study.csv('legs')).toBe(before);
  expect(await modetrail(['correct', 'anna-L99', 'bus'], study)).toMatchObject({
    status: 1,
    stderr: 'There is no leg "anna-L99".\n',
  });
});

test.each(['stays', 'places', 'trips', 'legs', 'points'] as const)(
  'the view %s has the values of the export',
  async (table) => {
    const study = await diaryStudy([dayRows('anna')]);
    const exported = await study.rows(table);
    const viewed = await study.sql(
      `select * from modetrail.${table} order by ${table === 'places' ? 'place_id' : table === 'points' ? 'time' : 'start_time'}`,
    );
    const shared = Object.keys(exported[0]).filter((name) => name in viewed[0]);
    const asText = (value: unknown) => (value instanceof Date ? value.toISOString() : String(value ?? ''));
    expect(shared.length).toBeGreaterThan(5);
    expect(viewed.map((row) => shared.map((name) => asText(row[name])))).toEqual(
      exported.map((row) => shared.map((name) => row[name])),
    );
  },
);

test('the modal split adds up the legs, by participant, local day and local hour', async () => {
  const study = await diaryStudy();
  const sum = (rows: Record<string, string>[], column: string) =>
    rows.reduce((total, row) => total + Number(row[column]), 0);
  const [legs, split] = [await study.rows('legs'), await study.rows('modal-split')];
  expect([sum(split, 'legs'), sum(split, 'distance_m')]).toEqual([legs.length, sum(legs, 'distance_m')]);
  for (const share of ['leg_share', 'distance_share', 'time_share']) expect(sum(split, share)).toBeCloseTo(1, 4);
  const walks = (await study.rows('modal-split', { by: ['hour', 'day', 'participant'] })).filter(
    ({ mode }) => mode === 'walk',
  );
  expect(walks.map(({ participant, day, hour }) => [participant, day, hour].join())).toEqual([
    "'=ben,2016-07-11,7",
    "'=ben,2016-07-11,15",
    'anna,2016-07-11,7',
    'anna,2016-07-11,15',
  ]);
});

test("flows are counted between grid cells, or the user's zones", async () => {
  const study = await diaryStudy([[...ROWS, ...dayRows('far', 104.5)]]);
  expect((await study.rows('flows')).map(({ trips, participants }) => `${trips} ${participants}`)).toEqual([
    '2 2',
    '2 2',
    '1 1',
    '1 1',
  ]);
  const zone = (name: string, west: number, east: number) => ({
    type: 'Feature',
    properties: { Name: name },
    geometry: {
      type: 'Polygon',
      coordinates: [
        [
          [west, 1],
          [east, 1],
          [east, 2],
          [west, 2],
          [west, 1],
        ],
      ],
    },
  });
  const zones = study.write(
    JSON.stringify({ type: 'FeatureCollection', features: [zone('West', 103.7, 103.85), zone('East', 103.85, 104)] }),
  );
  const { stdout, stderr } = await modetrail(['export', 'flows', '--zones', zones], study);
  expect(stdout).toMatch(/\nEast,West,2,2,.*\nWest,East,2,2,.*\n$/);
  expect(stderr).toContain('Left out 2 trips');
  await expect(study.rows('flows', { zones: Buffer.from('{"features":[{"type":"Feature"}]}') })).rejects.toThrow(
    'features.0.geometry',
  );
});

test('days and participants have distance, radius of gyration and coverage', async () => {
  // Six hours each at two spots 2 km apart, the second lasting over midnight, with a gap of two hours between.
  const journey = new Journey(MONDAY_MS + 13 * 3_600_000, 179.99, 60).stay(361).gap(119, 2000).stay(361);
  const study = await newStudy();
  await study.import(`participant,time,lat,lon\n${journey.rows('anna').join('')}`, { timezone: 'Asia/Singapore' });
  await analyseDiary(study.context, 'default');
  expect(await study.rows('participants')).toMatchObject([
    { first_day: '2016-07-11', tracked_days: '2', distance_m: '0', radius_of_gyration_m: '1000', coverage: '0.25' },
  ]);
  expect((await study.rows('days')).map(({ day, coverage }) => [day, coverage])).toEqual([
    ['2016-07-11', '0.375'],
    ['2016-07-12', '0.125'],
  ]);
  expect(await study.rows('stays', { from: '2016-07-12' })).toMatchObject([{ stay_id: 'anna-S2' }]);
});

test('kept sensor columns are averaged by mode', async () => {
  const means = await (await diaryStudy()).rows('sensor-means');
  expect(means.find(({ mode }) => mode === 'stay')).toMatchObject({ column: 'noise', mean: '40' });
  expect(means.reduce((sum, { points, mean }) => sum + Number(points) * (Number(mean) - 40), 0)).toBeCloseTo(
    2 * 25 * 40,
    2,
  );
});

test('analyse runs both methods unless one is named, and refuses options of the other', async () => {
  const study = await newStudy();
  await study.import(HEADER + ROWS.join(''));
  expect((await modetrail(['export', 'legs'], study)).stderr).toContain('has not been analysed yet');
  expect(Object.keys(JSON.parse(await outputOf(['analyse', '--json'], study)))).toEqual(['dataset', 'rules', 'diary']);
  expect((await modetrail(['analyse', '--method', 'rules', '--min-stay', '60'], study)).status).toBe(2);
  expect((await modetrail(['analyse', '--model', 'mine'], study)).stderr).toBe(
    'There is no model "mine". There are: default.\n',
  );
});
