import { describe, expect, test } from 'vitest';
import { read } from './read.ts';

const withTimes = (times: string[], header = 'time') =>
  `${header},lat,lon\n${times.map((time) => `${time},1,2\n`).join('')}`;
const timesOf = async (...args: Parameters<typeof read>) => (await read(...args)).firstRows.map(({ time }) => time);

describe('day or month first', () => {
  const doubtful = Array(3000).fill('03/04/2024 08:00');

  test('is settled by one date at the end of the file', async () => {
    expect((await timesOf(withTimes([...doubtful, '13/04/2024 08:00'])))[0]).toBe('2024-04-03T08:00:00.000Z');
    expect((await timesOf(withTimes([...doubtful, '03/14/2024 08:00'])))[0]).toBe('2024-03-04T08:00:00.000Z');
  });

  test('is otherwise asked for', async () => {
    await expect(read(withTimes(doubtful))).rejects.toThrow(/"03\/04\/2024 08:00".*--date-order/);
    expect((await timesOf(withTimes(doubtful), { dateOrder: 'mdy' }))[0]).toBe('2024-03-04T08:00:00.000Z');
  });

  test('is not guessed where the file has both', async () => {
    await expect(read(withTimes(['13/04/2024 08:00', '04/13/2024 08:00']))).rejects.toThrow('--date-order');
  });
});

describe('times with no zone', () => {
  const timezone = 'Europe/Berlin';

  test('are UTC, with a notice', async () => {
    const { firstRows, notice } = await read(withTimes(['2024-07-01 12:00:00']));
    expect([firstRows[0].time, notice]).toEqual(['2024-07-01T12:00:00.000Z', expect.stringContaining('--timezone')]);
  });

  test('follow --timezone, unless the cell or its header says otherwise', async () => {
    const content = withTimes(['2024-03-31 01:59:00', '2024-03-31 03:00:00', '2024-03-31 03:00:00Z']);
    expect(await timesOf(content, { timezone })).toEqual([
      '2024-03-31T00:59:00.000Z',
      '2024-03-31T01:00:00.000Z',
      '2024-03-31T03:00:00.000Z',
    ]);
    expect(await timesOf(withTimes(['2024-07-01 12:00'], 'Time (UTC)'), { timezone })).toEqual([
      '2024-07-01T12:00:00.000Z',
    ]);
  });

  test('in the repeated hour are placed by the order of rows, oldest or newest first', async () => {
    const local = ['01:50', '02:10', '02:50', '02:05', '02:45', '03:10'].map((clock) => `2024-10-27 ${clock}`);
    const utc = ['26T23:50', '27T00:10', '27T00:50', '27T01:05', '27T01:45', '27T02:10'].map(
      (time) => `2024-10-${time}:00.000Z`,
    );
    expect(await timesOf(withTimes(local), { timezone })).toEqual(utc);
    expect(await timesOf(withTimes(local.toReversed()), { timezone })).toEqual(utc.toReversed());
    expect((await read(withTimes(local.slice(0, 3)), { timezone })).notice).toContain(
      'For 2 times in the hour that repeats',
    );
  });
});

describe('times as numbers', () => {
  test.each([
    ['1468195815', '2016-07-11T00:10:15.000Z'],
    ['1468195815.123', '2016-07-11T00:10:15.123Z'],
    ['1.468195815E9', '2016-07-11T00:10:15.000Z'],
    ['1468195815123', '2016-07-11T00:10:15.123Z'],
    ['1468195815123999', '2016-07-11T00:10:15.123Z'],
    ['1468195815123999999', '2016-07-11T00:10:15.123Z'],
    ['20160711001015', '2016-07-11T00:10:15.000Z'],
    ['42562.00711806', '2016-07-11T00:10:15.000Z'],
  ])('%s', async (cell, time) => {
    expect(await timesOf(withTimes([cell]))).toEqual([time]);
  });

  test('that are relative need --start, and follow the unit in their header', async () => {
    await expect(read(withTimes(['0', '1.5']))).rejects.toThrow('--start');
    const start = '2024-05-01T08:00:00+08:00';
    expect((await timesOf(withTimes(['0', '1.5']), { start }))[1]).toBe('2024-05-01T00:00:01.500Z');
    expect((await timesOf(withTimes(['0', '1.5'], 'Time (min)'), { start }))[1]).toBe('2024-05-01T00:01:30.000Z');
  });

  test('that a spreadsheet rounded are refused', async () => {
    await expect(read(withTimes(['1.4682E+09', '1.4682E+09']))).rejects.toThrow('were rounded');
  });
});

test.each([
  ['date,time', '13.04.2024,8:05 PM'],
  ['DATE,TIME', '240413,200500'],
  ['time,date', '20:05:00,2024-04-13 00:00:00'],
])('a date and a time stand in two columns: %s', async (header, cells) => {
  expect(await timesOf(withTimes([cells], header))).toEqual(['2024-04-13T20:05:00.000Z']);
});

test('a time of day with no date is refused', async () => {
  await expect(read(withTimes(['08:30:00']))).rejects.toThrow('--column date=');
});

test('two columns that differ are not chosen between', async () => {
  const content = 'time,lat,latitude,lon\n1468195200,1,3,2\n';
  await expect(read(content)).rejects.toThrow('--column lat=');
  expect((await read(content, { columns: { lat: 'latitude' } })).firstRows[0].lat).toBe(3);
  await expect(read(withTimes(['1468195200,1468199999'], 'time,timestamp'))).rejects.toThrow('--column time=');
});

test('accelerations are not taken for coordinates', async () => {
  await expect(read('timestamp,x,y,z\n1468195200,0.1,9.8,0.2\n')).rejects.toThrow('no coordinates');
});

test('joined files whose columns differ are refused', async () => {
  await expect(read('time,lat,lon\n1468195200,1,2\ntime,lon,lat\n1468195230,2,1\n')).rejects.toThrow('second header');
});

test('swapped coordinates are put right, unless the user named the columns', async () => {
  const content = 'time,lat,lon\n1468195200,103.8,1.3\n';
  const { firstRows, notice, layouts } = await read(content);
  expect(firstRows[0]).toMatchObject({ lat: 1.3, lon: 103.8 });
  expect(notice).toContain('swapped');
  expect(layouts[0].columns).toMatchObject({ lat: 'lon', lon: 'lat' });
  await expect(read(content, { columns: { lat: 'lat' } })).rejects.toThrow('the latitude 103.8');
});

describe('step counts', () => {
  const withSteps = (steps: (row: number) => number) =>
    `time,lat,lon,steps\n${Array.from({ length: 120 }, (_, row) => `${1468195200 + 30 * row},1,2,${steps(row)}\n`).join('')}`;

  test('that are sometimes reset are a total', async () => {
    expect((await read(withSteps((row) => 40 * (row % 25)))).firstRows[1]).toMatchObject({ steps: 40 });
  });

  test('that fall as often as they rise count each row', async () => {
    const { firstRows, notice } = await read(withSteps((row) => 40 + (row % 2)));
    expect(firstRows[1]).toMatchObject({ new_steps: 41 });
    expect(notice).toContain('no running total');
  });

  test('in between are asked about', async () => {
    const content = withSteps((row) => row % 3);
    await expect(read(content)).rejects.toThrow('--steps total or --steps per-row');
    expect((await read(content, { steps: 'total' })).firstRows[1]).toMatchObject({ steps: 1 });
  });
});
