import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { lineString, length as turfLength } from '@turf/turf';
import { expect, test } from 'vitest';
import { analyseDiary } from '../../server/jobs/analyse/analyse.ts';
import { correctLeg } from '../../server/jobs/diary/correct.ts';
import { type ExportRequest, exportToStream, type FileFormat } from '../../server/jobs/export/export.ts';
import { exportTrackintelFolder } from '../../server/jobs/export/trackintel-folder.ts';
import { Journey, MONDAY_MS, schoolDay } from '../analysis/diary/journey.ts';
import { modetrail, outputOf } from '../support/cli.ts';
import { parseCsv } from '../support/csv.ts';
import { newStudy } from '../support/study.ts';

const HEADER = 'participant,time,lat,lon\n';
const FILES = ['positionfixes', 'staypoints', 'triplegs', 'trips', 'locations'] as const;
const PYTHON = process.env.BENCH_PYTHON ?? 'python3';
const hasTrackintel = spawnSync(PYTHON, ['-c', 'import trackintel']).status === 0;

/** A lone fix that sorts first, a day across the antimeridian, and a day with a point that has no position. */
const COHORT = [
  '"a ""lone"", one",2016-07-11T00:00:00Z,1.3,103.8\n',
  ...schoolDay(179.95).rows('anna'),
  ...schoolDay().rows('ben'),
  'ben,2016-07-10T23:45:01Z,,\n',
];

async function studyOf(rows: readonly string[], isAnalysed = true) {
  const study = await newStudy();
  await study.import(HEADER + rows.join(''), { timezone: 'Asia/Singapore' });
  if (isAnalysed) await analyseDiary(study.context, 'default');
  const written = async (format: FileFormat, request: Omit<ExportRequest, 'dataset'>) => {
    let all = '';
    await exportToStream(study.context, { dataset: 'default', ...request }, format, async (bytes) => {
      all = await text(bytes);
    });
    return all;
  };
  const out = join(study.home, 'trackintel');
  return {
    ...study,
    out,
    written,
    features: async (request: Omit<ExportRequest, 'dataset'>) => JSON.parse(await written('geojson', request)).features,
    async folder(filter: Partial<ExportRequest> = {}) {
      const { notices } = await exportTrackintelFolder(study.context, { dataset: 'default', ...filter }, out);
      const [fixes, stays, legs, trips, places] = FILES.map((name) =>
        parseCsv(readFileSync(join(out, `${name}.csv`), 'utf8')),
      );
      return { fixes, stays, legs, trips, places, notices };
    },
  };
}

test('a line runs from its start through its usable points to its end, over chunks and beyond the period', async () => {
  const journey = new Journey(MONDAY_MS, 103.8, 1).stay(10).move(300, 12).stay(10);
  journey.points[9000].lat += 0.5;
  const study = await studyOf([...journey.rows('anna'), 'anna,2016-07-10T17:00:00.500Z,,\n']);
  expect(await study.count('chunks')).toBeGreaterThan(2);
  for (const table of ['trips', 'legs'] as const) {
    const features = await study.features({ table });
    expect(Object.keys(features[0].properties)).toEqual(Object.keys((await study.rows(table))[0]));
    for (const { properties, geometry } of features) {
      expect(geometry.coordinates[0]).toEqual([properties.start_lon, properties.start_lat]);
      expect(geometry.coordinates.at(-1)).toEqual([properties.end_lon, properties.end_lat]);
      expect(turfLength(lineString(geometry.coordinates), { units: 'meters' }) / properties.distance_m).toBeCloseTo(
        1,
        2,
      );
      expect(geometry.coordinates.length).toBeGreaterThanOrEqual(properties.points - 2);
    }
  }
  expect(await study.features({ table: 'trips', from: '2016-07-11T02:40:00', to: '2016-07-11T02:41:00' })).toEqual(
    await study.features({ table: 'trips' }),
  );
});

test('trips and flows are cut at the antimeridian, and a lone fix is a point', async () => {
  const study = await studyOf(COHORT);
  const types = async (table: 'trips' | 'flows') =>
    (await study.features({ table })).map(({ geometry }: { geometry: { type: string } }) => geometry.type);
  expect(await types('trips')).toEqual(['Point', 'MultiLineString', 'MultiLineString', 'LineString', 'LineString']);
  expect((await types('flows')).sort()).toEqual(['LineString', 'LineString', 'MultiLineString', 'MultiLineString']);
  await expect(study.written('gpx', { table: 'legs' })).rejects.toThrow('Use csv or geojson or parquet');
});

test('each of many participants gets their own line', async () => {
  const names = Array.from({ length: 70 }, (_, index) => `p${index}`);
  const study = await studyOf(names.flatMap((name, index) => new Journey(MONDAY_MS, index + 1).move(2, 12).rows(name)));
  const features = await study.features({ table: 'trips' });
  expect(features).toHaveLength(70);
  for (const { properties, geometry } of features) {
    expect(geometry.coordinates.map(([lon]: number[]) => `p${Math.round(lon) - 1}`)).toEqual(
      Array(12).fill(properties.participant),
    );
  }
});

test.each([{}, { participants: ['ben'] }, { from: '2016-07-11T07:45:00', to: '2016-07-11T09:00:00' }])(
  "trackintel's ids are whole, unique and the same under any filter, and no link dangles: %j",
  async (filter) => {
    const study = await studyOf(COHORT);
    const whole = await study.folder();
    const { fixes, stays, legs, trips, places } = await study.folder(filter);
    for (const rows of [fixes, stays, legs, trips, places])
      expect(new Set(rows.map(({ id }) => id).filter((id) => /^\d+$/.test(id))).size).toBe(rows.length);
    const links = [
      [fixes, 'staypoint_id', stays],
      [fixes, 'tripleg_id', legs],
      [fixes, 'trip_id', trips],
      [stays, 'location_id', places],
      [stays, 'prev_trip_id', trips],
      [legs, 'trip_id', trips],
      [trips, 'destination_staypoint_id', stays],
    ] as const;
    for (const [rows, column, targets] of links) {
      const owners = new Map(targets.map(({ id, user_id }) => [id, user_id]));
      const linked = rows.filter((row) => row[column] !== '');
      expect(linked.length).toBeGreaterThan(0);
      expect(linked.map((row) => owners.get(row[column]))).toEqual(linked.map((row) => row.user_id));
    }
    expect(trips[0].origin_staypoint_id).toBe('from' in filter ? '' : stays[0].id);
    expect(whole.legs).toEqual(expect.arrayContaining(legs));
    expect(fixes).toHaveLength((await study.rows('points', filter)).filter(({ lat }) => lat !== '').length);
  },
);

test('the folder has corrected modes, says what it left out, and holds what the single tables give', async () => {
  const study = await studyOf(COHORT);
  await correctLeg(study.context, 'default', 'ben-L1', 'air');
  const { fixes, legs, notices } = await study.folder();
  const flights = legs.filter(({ mode }) => mode === 'air');
  expect(flights).toMatchObject([{ modetrail_id: 'ben-L1' }]);
  expect(new Set(fixes.filter(({ mode }) => mode === 'air').map((fix) => fix.tripleg_id))).toEqual(
    new Set([flights[0].id]),
  );
  expect(notices).toEqual([
    expect.stringContaining('1 point with no position'),
    expect.stringContaining('1 leg of no length'),
  ]);
  for (const [index, table] of (['points', 'stays', 'legs', 'trips', 'places'] as const).entries()) {
    expect(await study.written('trackintel', { table })).toBe(
      readFileSync(join(study.out, `${FILES[index]}.csv`), 'utf8'),
    );
  }
});

test('points need no diary, and ids that pandas would merge and empty tables get a notice', async () => {
  const study = await studyOf(['007,2016-07-11T00:00:00Z,1.3,103.8\n', '7,2016-07-11T00:00:00Z,1.3,103.8\n'], false);
  expect(await study.written('trackintel', { table: 'points', participants: ['7'] })).toBe(
    'id,user_id,tracked_at,latitude,longitude\n0,7,2016-07-11T00:00:00.000Z,1.3,103.8\n',
  );
  await expect(study.folder()).rejects.toThrow('has not been analysed');
  await analyseDiary(study.context, 'default');
  expect((await study.folder()).notices.join()).toMatch(/dtype.*no stays to write/);
});

test('the command writes the folder, refuses one with other files, and names wrong usage', async () => {
  const study = await studyOf(COHORT);
  const summary = JSON.parse(await outputOf(['export', '--format', 'trackintel', '--out', study.out, '--json'], study));
  expect(summary.files.map(({ file }: { file: string }) => file).sort()).toEqual(readdirSync(study.out).sort());
  expect(await outputOf(['export', 'places', '--format', 'trackintel'], study)).toMatch(/^id,user_id,.*center\n/);
  expect(await modetrail(['export', '--format', 'trackintel', '--out', study.home], study)).toMatchObject({
    status: 1,
  });
  for (const args of [[], ['--format', 'trackintel'], ['flows', '--format', 'trackintel']]) {
    expect(await modetrail(['export', ...args], study)).toMatchObject({ status: 2, stdout: '' });
  }
});

test.skipIf(!hasTrackintel)(
  'trackintel, if BENCH_PYTHON has it, reads the files and finds our modal split',
  async () => {
    const study = await studyOf(COHORT);
    const { fixes, stays, legs, trips, places } = await study.folder();
    const script = `import json, trackintel as ti
tables = [getattr(ti.io, f"read_{name}_csv")(f"{name}.csv", index_col="id") for name in ${JSON.stringify(FILES)}]
split = tables[2].calculate_modal_split(metric="duration").iloc[0].to_dict()
print(json.dumps([[len(table) for table in tables], split]))`;
    const { stdout, stderr } = spawnSync(PYTHON, ['-c', script], { cwd: study.out, encoding: 'utf8' });
    expect(stderr).toBe('');
    const split = Object.fromEntries(
      (await study.rows('modal-split')).map(({ mode, duration_s }) => [mode, Number(duration_s)]),
    );
    expect(JSON.parse(stdout)).toEqual([[fixes, stays, legs, trips, places].map((rows) => rows.length), split]);
  },
);
