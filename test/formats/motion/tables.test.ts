import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { decimalAt } from '../../../server/formats/cells/decimal-bytes.ts';
import { check } from '../../support/property.ts';
import { CSV, checkMutations, read } from '../input/reading.ts';
import { lines, readFiles, readMotion, START_MS, walk } from './reading.ts';

const timed = (time: (row: number) => unknown, header = 'timestamp') =>
  lines(`${header},x,y,z`, 30, (row) => `${time(row)},${walk(row)}`);
const valued = (values: (row: number) => number[], headers = 'x,y,z') =>
  lines(`timestamp,${headers}`, 100, (row) => `${START_MS + 20 * row},${values(row)}`);
const PLAIN = lines(
  'user,activity,timestamp,x,y,z',
  12,
  (row) => `7,${row < 11 ? 'Walking' : ''},${START_MS + 50 * row},${walk(row)}`,
);

test('a plain table, also in gzip and with no header', async () => {
  for (const content of [PLAIN, gzipSync(PLAIN), PLAIN.replace(/.*\n/, '')]) {
    const { streams, samples, layout, notices } = await readMotion(content);
    expect(streams).toMatchObject([
      { participant: '7', sensor: 'accelerometer', deviceType: 'phone', hasGravity: true },
    ]);
    expect([samples[0], samples[11][4]]).toEqual([[START_MS, ...walk(0), 'Walking'], null]);
    expect([layout, notices]).toMatchObject([{ units: 'm/s2', rateHz: 20, timeUnit: 'ms', hasDates: true }, []]);
  }
});

test("with no such column, the participant is the option or the file's name", async () => {
  expect((await readMotion(valued(walk))).streams[0].participant).toBe('anna');
  expect((await readMotion(valued(walk), { participant: 'b' })).streams[0].participant).toBe('b');
});

describe('times', () => {
  test.each([
    ['seconds', (row: number) => (START_MS / 1000 + row * 0.020_001).toFixed(6), START_MS + 20.001],
    ['microseconds', (row: number) => START_MS * 1000 + row * 20_001, START_MS + 20.001],
    ['nanoseconds', (row: number) => BigInt(START_MS) * 1_000_000n + BigInt(row) * 20_000_501n, START_MS + 20.001],
    [
      'ISO 8601',
      (row: number) => `2023-11-14T23:13:20.${String(row * 20_001).padStart(6, '0')}+01:00`,
      START_MS + 20.001,
    ],
    ['seconds from 0', (row: number) => row / 50, 20],
    ['milliseconds from 0', (row: number) => row * 20, 20],
    [
      'nanoseconds since a phone started, which look like a date',
      (row: number) => 1_867_172_313_000 + row * 5e7,
      1_867_222.313,
    ],
    [
      'milliseconds since a phone started, which look like a date',
      (row: number) => 900_000_000 + row * 20,
      900_000_020,
    ],
  ])('in %s', async (_, time, secondMs) => {
    const { samples, rejects } = await readMotion(timed(time));
    expect([samples[1][0], rejects]).toEqual([secondMs, 0]);
  });

  test('a unit that the steps leave open is asked for', async () => {
    await expect(readMotion(timed((row) => row))).rejects.toThrow(/--time-unit/);
    expect((await readMotion(timed((row) => row, 'time (ms)'))).layout.rateHz).toBe(1000);
    expect(
      (
        await readMotion(
          timed((row) => row),
          { timeUnit: 's', start: '2023-11-14T22:13:20Z' },
        )
      ).samples[1][0],
    ).toBe(START_MS + 1000);
  });

  test('times in whole seconds are refused, and a rate can stand in for them', async () => {
    const coarse = timed((row) => START_MS / 1000 + Math.floor(row / 25));
    await expect(readMotion(coarse)).rejects.toThrow(/too coarse/);
    expect((await readMotion(coarse, { columns: { time: 'none' }, rate: 25 })).samples[29]).toEqual([
      1160,
      ...walk(29),
      null,
    ]);
  });

  test('a rate counts on through the blocks of a large file', async () => {
    const content = `x,y,z,note\n${`0,9.8,0,${'.'.repeat(1000)}\n`.repeat(9000)}`;
    await expect(readMotion(content)).rejects.toThrow(/--rate/);
    const { samples } = await readMotion(content, { rate: 50 });
    expect([samples.length, samples[8999][0]]).toEqual([9000, 8999 * 20]);
  });

  test('recordings that each count from 0 get a warning when they mix', async () => {
    const files = { 'in/a.csv': timed((row) => row / 50), 'in/b.csv': timed((row) => row / 40) };
    expect((await readFiles(files)).notices).toEqual([]);
    expect((await readFiles(files, { participant: 'one' })).notices).toEqual([
      expect.stringMatching(/^Warning.*mixed/),
    ]);
  });
});

describe('units and gravity', () => {
  test.each([
    ['m/s2', true, (row: number) => walk(row)],
    ['g', true, (row: number) => walk(row, 1 / 9.80665)],
    ['mg', true, (row: number) => walk(row, 1000 / 9.80665)],
    ['m/s2', false, (row: number) => walk(row, 1, 0)],
    ['m/s2', false, (row: number) => walk(row, 0.45, 0)],
    ['m/s2', false, (row: number) => walk(row, 4, 0)],
  ])('%s, with gravity: %s', async (units, hasGravity, values) => {
    const { layout, samples } = await readMotion(valued(values));
    expect(layout).toMatchObject({ units, hasGravity, inferred: ['units', 'gravity'] });
    if (hasGravity) expect(samples[0][2]).toBeCloseTo(9.81, 2);
  });

  test('the whole file overrules its start', async () => {
    const content = lines('timestamp,x,y,z', 1000, (row) => `${START_MS + 20 * row},${walk(row, row < 200 ? 0 : 0.1)}`);
    expect((await readMotion(content)).layout).toMatchObject({ units: 'g', hasGravity: true });
  });

  test('raw counts are refused, and options overrule the values', async () => {
    await expect(readMotion(valued((row) => walk(row, 1670)))).rejects.toThrow(/--units/);
    const { layout, samples } = await readMotion(valued(walk), { units: 'g', gravity: 'excluded', signs: 'ios' });
    expect([layout.inferred, layout.hasGravity, samples[0][3]]).toEqual([[], false, -9.80665]);
  });

  test('a table with two sensors gives two streams, and gravity is added where it stands apart', async () => {
    const headers = ['userAcceleration', 'gravity', 'gyro', 'mag'].flatMap((name) =>
      ['x', 'y', 'z'].map((axis) => `${name}.${axis}`),
    );
    const { streams, files } = await readMotion(
      valued(() => [0, 0.25, 0, 0, 0.75, 0, 180, 0, 0, 20, 30, 40], headers.join()),
    );
    expect([files, ...streams.map(({ sensor, rows }) => [sensor, ...rows[0].slice(1, 3)])]).toEqual([
      1,
      ['accelerometer', 0, 9.80665],
      ['gyroscope', Math.PI, 0],
    ]);
  });

  test.each(['t,x,y,z\nms,g,g,g', 't,x,y,z\n[ms],[g],[g],[g]', 't（ms）,x（g）,y（g）,z（g）'])(
    'units as in %j',
    async (header) => {
      const { layout, rejects } = await readMotion(lines(header, 20, (row) => `${row},${walk(row, 1, 0)}`));
      expect([layout, rejects]).toMatchObject([{ units: 'g', hasGravity: false, rateHz: 1000 }, 0]);
    },
  );

  test('columns can be named', async () => {
    const { samples } = await readMotion(valued(walk, 'c,b,a'), { columns: { x: 'a', y: 'b', z: '2' } });
    expect(samples[0].slice(1, 4)).toEqual(walk(0).reverse());
  });
});

const WISDM = [
  '33,Jogging,49105962326000,-0.6,12.6,0.5,;',
  '33,Jogging,49106012326000,5.0,11.2,0.9;33,Jogging,49106062326000,4.9,10.8,-0.08;',
  '',
  '33,Jogging,0,0,0,0.0;',
  '33,Jogging,49106062326000,4.9,10.8,-0.08;',
  '11,Walking,1867172313000,4.4,4.4,;',
  '11,Walking,1867222313000,4.4,4.4,7',
  '11,Walking,1867272313000,4.4,4.4,8;11,Walking,1867322313000,4.4,oops,8;',
];

test.each(['\n', '\r\n', '\r'])("WISDM's raw file with all its defects, and line ends %j", async (lineEnd) => {
  const { streams, rows, rejects, firstReject, layout } = await readMotion(WISDM.join(lineEnd));
  expect(streams.map((stream) => stream.rows.map(([time]) => time))).toEqual([
    [1_867_222.313, 1_867_272.313],
    [49_105_962.326, 49_106_012.326, 49_106_062.326],
  ]);
  expect([rows, rejects, firstReject, layout]).toMatchObject([
    9,
    3,
    { line: 4, reason: 'the time is 0' },
    { format: 'wisdm', rateHz: 20 },
  ]);
});

describe('HHAR', () => {
  const HEADER = 'Index,Arrival_Time,Creation_Time,x,y,z,User,Model,Device,gt\n';
  const ROWS =
    '0,1424696633908,1424696631913248572,-1.0,0.6,8.2,a,gear,gear_1,null\n1,1424696633909,1424696631918283972,-5.0,0.8,8.2,a,gear,gear_2,stand\n';

  test.each([HEADER + ROWS, ROWS, (HEADER + ROWS).replaceAll(',', '\t')])(
    'names its sensor, models and devices',
    async (content) => {
      const { streams } = await readFiles({ 'Watch_gyroscope.csv': content });
      const source = { participant: 'a', sensor: 'gyroscope', deviceType: 'watch', deviceModel: 'gear' };
      expect(streams).toMatchObject([
        { ...source, device: 'gear_1', rows: [[1_424_696_631_913.249, -1, 0.6, 8.2, 'null']] },
        { ...source, device: 'gear_2' },
      ]);
    },
  );

  test('Arrival_Time stands in only where Creation_Time is rounded to more than a millisecond', async () => {
    const timeWith = async (creation: string) =>
      (await readMotion(HEADER + ROWS.replace(/\d{19}/g, creation))).samples[0][0];
    expect([await timeWith('1.42469663191325E+018'), await timeWith('1.42E+18')]).toEqual([
      1_424_696_631_913.25, 1_424_696_633_908,
    ]);
  });
});

test('bad rows are rejects, or with strict a failure', async () => {
  const content = `${PLAIN}7,Walking,${START_MS},1,NaN,3\nuser,activity,timestamp,x,y,z\n7,Walking,soon,1,2,3\n7,,${START_MS},3.4E38,2,3\n`;
  expect(await readMotion(content)).toMatchObject({ rows: 15, rejects: 3, firstReject: { line: 14, reason: 'no y' } });
  await expect(readMotion(content, { strict: true })).rejects.toThrow(/line 14 is bad/);
});

test("a spreadsheet's error in the first column is no comment", async () => {
  expect((await readMotion(`${valued(walk)}#DIV/0!,1,2,3\n# the end\n`)).rejects).toBe(1);
});

test('a file for the other import names that command', async () => {
  for (const content of [CSV, '<gpx><trk/></gpx>'])
    await expect(readMotion(content)).rejects.toThrow('"modetrail import"');
  for (const content of [PLAIN, WISDM.join('\n')])
    await expect(read(content)).rejects.toThrow('"modetrail motion import"');
});

test('a damaged file is read or refused with a message', async () => {
  await checkMutations(PLAIN.split('\n').slice(0, 5).join('\n'), readMotion, 100);
  await checkMutations(WISDM.join('\n'), readMotion, 100);
});

test('long decimals are read exactly as Number() reads them', () => {
  const numberOf = (text: string) => decimalAt(Buffer.from(`7${text}7`), 1, text.length + 1, '.'.charCodeAt(0));
  check(
    fc.property(fc.stringMatching(/^-?\d{1,12}(\.\d{0,12})?([eE][+-]?\d{1,2})?$/), (text) =>
      Object.is(numberOf(text), Number(text)),
    ),
    2000,
  );
  expect(['', '-', '.', '1e', '1.2.3', '0x10', '1 '].map(numberOf)).toEqual(Array(7).fill(Number.NaN));
});
