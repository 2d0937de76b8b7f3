import { expect, test } from 'vitest';
import { runningFeatures } from '../../../server/analysis/motion/recipes/running-recipe.ts';
import { windowFeatures } from '../../../server/analysis/motion/recipes/window-recipe.ts';
import { numbersOf } from '../../../server/core/table.ts';
import { analyseActivities } from '../../../server/jobs/analyse/analyse-activities.ts';
import { summaryRecords } from '../../../server/jobs/export/summary-table.ts';
import { summariseFiles } from '../../../server/jobs/summary/summarise-files.ts';
import { simulateMotionCsv } from '../../../server/simulation/motion/motion-csv.ts';
import { modetrail, outputOf, temporaryHome } from '../../support/cli.ts';
import { parseCsv } from '../../support/csv.ts';
import { HHAR_HEADER, hharRows, importMotionFiles, START_MS, writeMixedFiles } from '../../support/motion-tables.ts';
import { servedStudy } from '../../support/server.ts';
import { newStudy } from '../../support/study.ts';

const cell = (value: unknown) => (value instanceof Date ? value.toISOString() : String(value ?? ''));

test('the summary of files matches the worked example, reports bad rows, and needs no database', async () => {
  const place = { home: temporaryHome(), url: 'not a database' };
  const rows = [
    '0,1424696633908,1424696631913248572,-1.0,0.6,8.2,a,nexus4,nexus4_1,stand',
    '1,1424696633909,1424696631918283972,-5.0,0.8,8.2,a,nexus4,nexus4_1,stand',
  ];
  const { stdout, stderr } = await modetrail(['motion', 'summary', '-'], { ...place, input: rows.join('\n') });
  const [row, ...others] = parseCsv(stdout);
  expect(others).toEqual([]);
  expect(row).toMatchObject({
    participant: 'a',
    device_model: 'nexus4',
    label: 'stand',
    gyroscope_samples: '0',
    gyroscope_mean_x: '',
  });
  const figures = ['mean', 'sd', 'max', 'min'].flatMap((name) =>
    [...'xyz'].map((axis) => Number(Number(row[`accelerometer_${name}_${axis}`]).toPrecision(2))),
  );
  expect(figures).toEqual([-3, 0.7, 8.2, 2.8, 0.14, 0, -1, 0.8, 8.2, -5, 0.6, 8.2]);
  expect(stderr).toContain('The gyroscope has no samples in 1 of 1 row');

  const input = [HHAR_HEADER, rows[0], rows[1].replace('0.8', 'oops'), rows[1]].join('\n');
  const report = JSON.parse(await outputOf(['motion', 'summary', '-', '--json'], { ...place, input }));
  expect(report.rows).toMatchObject([{ accelerometer_samples: 2, accelerometer_mean_x: -3, gyroscope_sd_z: null }]);
  expect(report.reading).toMatchObject({ rejects: 1, firstReject: { line: 3, reason: '"oops" is not a value of y' } });
  expect(await modetrail(['motion', 'summary', '--strict'], place)).toMatchObject({ status: 2 });
});

test('samples, their summary and their view hold all streams', async () => {
  const study = await servedStudy();
  const paths = writeMixedFiles(study);
  await importMotionFiles(study, paths);

  const samples = await study.rows('samples');
  expect(samples).toHaveLength(3 * 1200 + 400 + 50 + 300);
  expect(samples[1]).toEqual({
    ...{
      participant: 'a',
      label: 'walk',
      time_ms: `${START_MS + 20}.125`,
      x: String(Math.sin(1 / 3)),
      y: '9.9898',
      z: '1',
    },
    ...{ sensor: 'accelerometer', device_type: 'phone', device_model: 's3', device: 's3_1', has_gravity: '1' },
  });
  const viewed = await study.sql(
    'table modetrail.samples order by participant, sensor, device_type, device_model, device, time_ms',
  );
  const comparable = (row: Record<string, unknown>) =>
    Object.keys(samples[0]).map((name) => (name === 'z' ? Number(row.z) : cell(row[name]).replace(/^'=/, '=')));
  expect(viewed.map(comparable)).toEqual(samples.map(comparable));
  const filter = { participants: ['a'], from: '2024-05-01T00:00:07Z', to: '2024-05-01T00:00:09Z' };
  expect(await study.rows('samples', filter)).toEqual(
    samples.filter(
      ({ participant, time_ms }) => participant === 'a' && +time_ms >= START_MS + 7000 && +time_ms < START_MS + 9001,
    ),
  );

  const stored = JSON.parse(await outputOf(['motion', 'summary', '--json'], study)).rows;
  const inputs = paths.map((path) => ({ path }));
  const near = (value: unknown) => (typeof value === 'number' ? expect.closeTo(value, 10) : value);
  expect(summaryRecords((await summariseFiles(study.context, inputs, {})).rows)).toEqual(
    stored.map((row: object) => Object.fromEntries(Object.entries(row).map(([name, value]) => [name, near(value)]))),
  );
  const summary = await study.rows('motion-summary', { participants: ['a', 'dora'] });
  expect(
    summary.map((row) =>
      [row.device_type, row.label, row.has_gravity, row.accelerometer_samples, row.gyroscope_samples].join(),
    ),
  ).toEqual([
    'phone,,1,600,0',
    "phone,'=sit,1,600,0",
    'phone,null,1,600,100',
    'phone,walk,1,600,300',
    'watch,bike,,0,50',
    'phone,,0,300,0',
  ]);

  const windows = (query: string) => study.ask(`/datasets/default/exports/window-features${query}`);
  const flags = ['--participant', 'dora', '--window', '2', '--max-gap-ms', '20'];
  const printed = await outputOf(['motion', 'features', ...flags], study);
  expect(parseCsv(printed).map((row) => [row.label, row.start_ms, row.samples].join())).toEqual([
    ',0,100',
    ',2000,100',
    ',4000,100',
  ]);
  expect((await windows('?participant=dora&windowMs=2000&maxGapMs=20')).body).toBe(printed);
  expect((await windows('/preview?participant=dora&maxGapMs=19')).body).toMatchObject({
    rows: [],
    notices: ['Left out 300 of 300 samples: a window takes 5 s of one label with no gap over 19 ms.'],
  });
  await expect(study.csv('window-features', { windowS: 0 })).rejects.toThrow(
    '--window must be from 0.1 to 3,600 seconds',
  );
  await expect(study.csv('running-features', { windowS: 2 })).rejects.toThrow('belong to the table window-features');
});

test('features go on across the shares of a long stream', async () => {
  const study = await newStudy();
  // Its first samples come before a full hour, so that the stored chunks do not end where windows do.
  const rows = hharRows('a,s3,s3_1', 130_000, () => 'walk', START_MS - 1220);
  await importMotionFiles(study, [study.write([HHAR_HEADER, ...rows].join('\n'))]);
  const [timeMs, x, y, z] = [1, 3, 4, 5].map((field) => Float64Array.from(rows, (row) => +row.split(',')[field]));
  const samples = { timeMs: timeMs.map((ms) => ms + 0.125), x, y, z };

  const windows = await study.rows('window-features');
  expect(windows.map((row) => +row.variance_x)).toEqual([...numbersOf(windowFeatures(samples), 'variance_x')]);
  const running = await study.rows('running-features', { to: '2024-05-01T00:10:00Z' });
  expect(running).toHaveLength(30_062);
  expect(Float64Array.from(running, (row) => +row.std_y)).toEqual(
    numbersOf(runningFeatures(samples), 'std_y').slice(0, 30_062),
  );
});

test('activities are exported and viewed alike, with clock times where there are any', async () => {
  const study = await newStudy();
  const bouts = [
    { activity: 'Walking', durationS: 30 },
    { activity: 'Sitting', durationS: 30, gapS: 60 },
  ] as const;
  const files = [START_MS, 0].map((startMs, index) =>
    study.write(Buffer.concat([...simulateMotionCsv([{ seed: 1, index, bouts, startMs }])])),
  );
  await importMotionFiles(study, files);
  await expect(study.csv('activities')).rejects.toThrow('Run "modetrail motion predict" first');
  await analyseActivities(study.context, 'default');

  const exported = await study.rows('activities');
  expect(exported[0]).toMatchObject({
    participant: '1',
    start_time: '2024-05-01T00:00:00.000Z',
    start_ms: String(START_MS),
  });
  expect(exported.find(({ participant }) => participant === '2')).toMatchObject({ start_time: '', start_ms: '0' });
  const viewed = await study.sql('table modetrail.activities order by participant, start_ms');
  expect(
    viewed.map((row) => Object.fromEntries(Object.keys(exported[0]).map((name) => [name, cell(row[name])]))),
  ).toEqual(exported);
  const later = await study.rows('activities', { from: '2024-05-01T00:01:35Z' });
  expect(later).toEqual(exported.filter(({ end_ms }) => +end_ms > START_MS + 95_000));
  expect(later.length).toBeGreaterThan(0);
});
