import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { folderOf, zipOf } from '../input/reading.ts';
import { xlsOf } from '../xls/writing.ts';
import { lines, readFiles, readPaths, START_MS } from './reading.ts';

describe('Sensor Logger', () => {
  const sensor = (zyx: (row: number) => number[], count = 20, lateNs = 0) =>
    lines(
      'time,seconds_elapsed,z,y,x',
      count,
      (row) => `${BigInt(START_MS + 10 * row) * 1_000_000n + BigInt(lateNs)},${row / 100},${zyx(row)}`,
    );
  const exportOf = (platform: string, standardisation = false, count = 20) => ({
    'Accelerometer.csv': sensor(() => [0.5, 0.25, 1], count),
    'AccelerometerUncalibrated.csv': sensor(() => [-1, 0, 0]),
    'Annotation.csv': '',
    'Gravity.csv': sensor((row) => [-9, row, 0], count, 3e6),
    'Gyroscope.csv': sensor(() => [3, 2, 1]),
    'Magnetometer.csv': sensor(() => [30, 20, 10]),
    'Metadata.csv': `version,device name,platform,device id,standardisation\n3,Phone 9,${platform},d1,${standardisation}\n`,
  });
  const readZip = async (files: Record<string, string>, options = {}) =>
    readFiles({ 'walk.zip': await zipOf(files) }, options);

  test("on iOS gravity is added, and the signs become Android's", async () => {
    const { streams, layout, notices } = await readZip(exportOf('ios', false, 5000));
    const source = { participant: 'walk', deviceModel: 'Phone 9', device: 'd1' };
    expect(streams).toMatchObject([
      { ...source, hasGravity: true },
      { ...source, sensor: 'gyroscope' },
    ]);
    expect(streams[0].rows).toEqual(
      Array.from({ length: 5000 }, (_, row) => [START_MS + 10 * row, -1, -row - 0.25, 8.5, null]),
    );
    expect(streams[1].rows[0]).toEqual([START_MS, 1, 2, 3, null]);
    expect([layout, notices]).toMatchObject([
      { format: 'sensor-logger', isGravityAdded: true, signs: 'ios', rateHz: 100 },
      [expect.stringMatching(/^Passed over 2 files/)],
    ]);
  });

  test('standardised signs stay, and gravity can be left out', async () => {
    const { streams } = await readZip(exportOf('ios', true), { gravity: 'excluded' });
    expect([streams.length, streams[0].hasGravity, streams[0].rows[0]]).toEqual([
      2,
      false,
      [START_MS, 1, 0.25, 0.5, null],
    ]);
  });

  test('on Android the total acceleration is read, also if every file is named', async () => {
    const files = { ...exportOf('android'), 'TotalAcceleration.csv': sensor(() => [9, 2, 1]) };
    const { streams } = await readZip(files);
    expect([streams.length, streams[0].rows.length, streams[0].rows[0]]).toEqual([2, 20, [START_MS, 1, 2, 9, null]]);
    const folder = folderOf(files);
    expect(
      (await readPaths(Object.keys(files).map((name) => join(folder, name)))).streams.find(
        ({ hasGravity }) => hasGravity,
      )?.rows,
    ).toEqual(streams[0].rows);
  });

  test('with no Gravity.csv, the uncalibrated values in g give the stream with gravity', async () => {
    const { streams } = await readZip({ ...exportOf('ios'), 'Gravity.csv': '' });
    expect(streams.find(({ hasGravity }) => hasGravity)?.rows[0]).toEqual([START_MS, 0, 0, 9.80665, null]);
  });

  test('Accelerometer.csv alone has no gravity, and its signs are open', async () => {
    const { layout, notices } = await readFiles({ 'Accelerometer.csv': exportOf('ios')['Accelerometer.csv'] });
    expect([layout.hasGravity, notices]).toEqual([false, [expect.stringContaining('--signs ios')]]);
  });
});

describe('phyphox', () => {
  const sensor = (name: string, unit: string) => [
    ['Time (s)', ...['x', 'y', 'z'].map((axis) => `${name} ${axis} (${unit})`.trim())],
    ...Array.from({ length: 20 }, (_, row) => [0.0005 + row / 100, 0.5, -1.25, 9.5]),
  ];
  const TABLES = {
    Accelerometer: sensor('Acceleration', 'm/s^2'),
    Gravity: sensor('Acceleration', 'm/s^2'),
    Gyroscope: sensor('', 'rad/s'),
    Magnetometer: sensor('Magnetic field', 'µT'),
    'Metadata Device': [
      ['property', 'value'],
      ['deviceModel', 'Phone 9'],
    ],
    'Metadata Time': [
      ['event', 'experiment time', 'system time'],
      ['START', 0, START_MS / 1000],
      ['PAUSE', 0.1, START_MS / 1000 + 0.1],
      ['START', 0.1, START_MS / 1000 + 60],
    ],
  };
  const expectRead = ({ streams, layout }: Awaited<ReturnType<typeof readFiles>>) => {
    const source = { participant: 'walk', deviceModel: 'Phone 9' };
    expect(streams).toMatchObject([
      { ...source, hasGravity: true },
      { ...source, sensor: 'gyroscope' },
    ]);
    const { rows } = streams[0];
    expect([rows.length, rows[0], rows[10][0]]).toEqual([
      20,
      [START_MS + 0.5, 0.5, -1.25, 9.5, null],
      START_MS + 60_000.5,
    ]);
    expect(layout).toMatchObject({ format: 'phyphox', hasDates: true, rateHz: 100 });
  };

  test.each([
    [',', '.'],
    ['\t', '.'],
    [';', '.'],
    ['\t', ','],
    [';', ','],
  ])('CSV with %j and %j, across a pause', async (delimiter, mark) => {
    const cell = (value: string | number) =>
      typeof value === 'string'
        ? `"${value}"`
        : value.toExponential(12).replace('e+', 'e').toUpperCase().replace('.', mark);
    const files = Object.entries(TABLES).map(([name, rows]) => [
      `${name.replace(/Metadata (.*)/, (_, part) => `meta/${part.toLowerCase()}`)}.csv`,
      rows.map((row) => `${row.map(cell).join(delimiter)}\n`).join(''),
    ]);
    expectRead(await readFiles({ 'walk.zip': await zipOf(Object.fromEntries(files)) }));
  });

  test('a workbook', async () => expectRead(await readFiles({ 'walk.xls': xlsOf(TABLES) })));
});
