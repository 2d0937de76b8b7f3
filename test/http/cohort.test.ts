import { expect, test } from 'vitest';
import { LEG_MODES } from '../../server/analysis/diary/diary.ts';
import { sumBy } from '../../server/core/sum.ts';
import { cohort, coverageList, flowList } from '../../server/http/schemas/cohort.ts';
import { analyseDiary } from '../../server/jobs/analyse/analyse.ts';
import { buildCohort } from '../../server/jobs/cohort/build-cohort.ts';
import { correctLeg } from '../../server/jobs/diary/correct.ts';
import { simulateSensorCsv } from '../../server/simulation/sensor-csv.ts';
import { dropCohort } from '../../server/store/cohorts.ts';
import { servedStudy } from '../support/server.ts';

const AT = '/datasets/default';
const TABLES = ['cohorts', 'cohort_tiles', 'cohort_flows', 'cohort_participants'];
const STUDENTS = Buffer.concat(
  Array.from(simulateSensorCsv({ seed: 6, participants: 5, days: 2 }), (bytes) => Buffer.from(bytes)),
);

/** Stands, rides 6 km east from `lon`, and stands again. */
function ride(id: string, lat: number, lon: number) {
  const rows = Array.from({ length: 60 }, (_, row) => {
    const east = lon + 0.0028 * Math.min(Math.max(row - 20, 0), 20);
    return `${id},${1_468_191_600 + 30 * row},${lat},${(east > 180 ? east - 360 : east).toFixed(6)}`;
  });
  return `nid,timestamp,lat,lon\n${rows.join('\n')}\n`;
}

async function analysedStudy(csv: string | Uint8Array) {
  const study = await servedStudy();
  await study.import(csv);
  await analyseDiary(study.context, 'default');
  const get = async (path: string) => (await study.ask(AT + path)).body;
  return {
    ...study,
    build: async () => expect((await study.send('POST', `${AT}/cohort`)).status).toBe(200),
    state: async () => cohort.parse(await get('/cohort')),
    flows: async (query = '') => flowList.parse(await get(`/cohort/flows?limit=1000&${query}`)),
    participants: async (query = '') => coverageList.parse(await get(`/cohort/participants?${query}`)),
    passes: async (path: string) => {
      const records = Buffer.from(await (await fetch(`${study.api}${AT}/tiles/${path}`)).arrayBuffer());
      const byMode = LEG_MODES.map(() => 0);
      for (let at = 0; at < records.length; at += 8) byMode[records[at + 2]] += records.readFloatLE(at + 4);
      return byMode;
    },
    drop: async () => (await study.context.services.database()).transaction(({ db }) => dropCohort(db, 1)),
  };
}

test('after a correction, the aggregates equal the exported tables, and those of a build from nothing', async () => {
  const study = await analysedStudy(STUDENTS);
  await study.build();
  const [leg] = (await study.rows('legs')).sort((a, b) => Number(b.distance_m) - Number(a.distance_m));
  const before = await study.passes('0/0/0');
  await correctLeg(study.context, 'default', leg.leg_id, 'air');
  expect(await study.state()).toMatchObject({ isCurrent: false, isDue: true, aggregates: { participants: 5 } });
  await study.build();

  const { modes } = (await study.state()).aggregates ?? expect.unreachable();
  expect(
    modes.map(({ mode, legs, distanceM, durationMs }) => [mode, legs, distanceM, durationMs / 1000].join()),
  ).toEqual(
    (await study.rows('modal-split')).map((row) => [row.mode, row.legs, row.distance_m, row.duration_s].join()),
  );
  expect(modes.at(-1)).toMatchObject({ mode: 'air', legs: 1, trips: 1 });
  const trip = (await study.rows('trips')).find((row) => row.trip_id === leg.trip_id) ?? expect.unreachable();
  expect(modes.at(-1)?.tripsByHour.indexOf(1)).toBe((new Date(trip.start_time).getUTCHours() + 8) % 24);

  const flows = (await study.flows()).flows.map(({ origin, destination, trips, participants, tripsByMode }) =>
    [origin.name, destination.name, trips, participants, ...LEG_MODES.map((mode) => tripsByMode[mode])].join(),
  );
  expect(flows.sort()).toEqual((await study.rows('flows')).map((row) => Object.values(row).slice(0, 10).join()).sort());
  expect(await study.flows('mode=air&cellM=5000')).toMatchObject({ total: 1, flows: [{ trips: 1 }] });

  const { participants } = await study.participants();
  expect(participants.map((row) => [row.id, row.firstDay, row.lastDay, row.days, row.distanceM, row.coverage])).toEqual(
    (await study.rows('participants')).map((row) => [
      ...[row.participant, row.first_day, row.last_day, Number(row.tracked_days), Number(row.distance_m)],
      expect.closeTo(Number(row.coverage), 5),
    ]),
  );
  const byDistance = participants.toSorted((a, b) => b.distanceM - a.distanceM);
  expect(await study.participants('sort=distanceM&order=desc&offset=1&limit=2')).toEqual({
    participants: byDistance.slice(1, 3),
    total: 5,
  });
  expect(await study.participants('search=0003')).toMatchObject({ participants: [{ id: '500003' }], total: 1 });

  // Near the equator, a pass at zoom 0 is a 256th of its length.
  const passes = await study.passes('0/0/0');
  for (const { mode, distanceM } of modes)
    expect((passes[LEG_MODES.indexOf(mode)] * 156_368) / distanceM).toBeCloseTo(1, 2);

  const stored = () =>
    study.sql('select z, x, y, md5(data) from modetrail_store.cohort_tiles where peak_passes > 0 order by 1, 2, 3');
  const swapped = await stored();
  await study.drop();
  for (const table of TABLES) expect(await study.count(table)).toBe(0);
  await study.build();
  expect(await stored()).toEqual(swapped);

  await correctLeg(study.context, 'default', leg.leg_id, null);
  await study.build();
  expect(await study.passes('0/0/0')).toEqual(before);
});

test('builds are shared, can be cancelled, and follow runs without chasing them', async () => {
  const study = await analysedStudy(ride('a', 1.3, 103.8));
  expect(await study.state()).toMatchObject({ isDue: true, aggregates: null });
  expect((await study.ask(`${AT}/tiles/0/0/0`)).status).toBe(409);

  const cancel = new AbortController();
  const cancelling = { update: () => cancel.abort(), waiting: () => {} };
  await expect(
    buildCohort({ ...study.context, signal: cancel.signal, progress: cancelling }, 'default'),
  ).rejects.toThrow();
  for (const table of TABLES) expect(await study.count(table)).toBe(0);

  let batches = 0;
  const counting = { ...study.context, progress: { update: () => batches++, waiting: () => {} } };
  await Promise.all([1, 2, 3].map(() => buildCohort(counting, 'default')));
  expect(batches).toBe(1);
  await analyseDiary(study.context, 'default');
  expect(await study.state()).toMatchObject({ isCurrent: true, aggregates: { density: { rules: null } } });

  await study.sql('update modetrail_store.cohorts set build_ms = 600000');
  await study.import(ride('b', 1.31, 103.8));
  await analyseDiary(study.context, 'default');
  expect(await study.state()).toMatchObject({ isCurrent: false, isDue: false, aggregates: { participants: 1 } });
  await study.analyse();
  expect((await study.state()).isDue).toBe(true);
  await study.build();
  expect(await study.state()).toMatchObject({ isCurrent: true, aggregates: { participants: 2 } });
  expect((await study.passes('0/0/0?method=rules'))[1] * 156_368).toBeCloseTo(2 * 6225, -2);

  await study.send('DELETE', AT);
  for (const table of TABLES) expect(await study.count(table)).toBe(0);
});

test('a ride across the antimeridian stays short, one at the pole is only counted, and bad requests are refused', async () => {
  const study = await analysedStudy(ride('fiji', -16.8, 179.97));
  await study.import(ride('pole', 87, 10));
  await analyseDiary(study.context, 'default');
  await study.build();
  const { aggregates } = await study.state();
  expect(aggregates?.participants).toBe(2);
  expect(aggregates?.density.diary?.bounds).toEqual([179.97, -16.8, 180.03, -16.8].map((at) => expect.closeTo(at, 1)));
  for (const side of ['1/0/1', '1/1/1']) expect(sumBy(await study.passes(side), Number)).toBeGreaterThan(0.03);
  expect((await study.flows('west=179&east=-179')).total).toBe(1);
  expect((await study.flows('west=-179&east=179&north=0')).total).toBe(0);

  expect(await study.ask(`${AT}/tiles/1/0/0`)).toMatchObject({ status: 200, body: '' });
  for (const path of [
    'tiles/1/2/0',
    'tiles/16/0/0',
    'tiles/0/0/x',
    'cohort/flows?cellM=7',
    'cohort/flows?mode=boat',
    'cohort/participants?sort=name',
  ]) {
    expect((await study.ask(`${AT}/${path}`)).status, path).toBe(400);
  }
  expect((await study.ask(`${AT}/cohort/flows?west=1e-320&north=5e-324`)).status).toBe(200);
});
