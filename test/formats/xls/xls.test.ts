import { expect, test } from 'vitest';
import { checkMutations, POINTS, read } from '../input/reading.ts';
import { xlsOf } from './writing.ts';

const BOOK = xlsOf({
  Notes: [['Hello']],
  Log: [['user', 'time', 'lat', 'lon'], ...POINTS.map(({ time, lat, lon }) => [-7, time, lat, lon])],
});

test('the sheet that has the track is read', async () => {
  expect((await read(BOOK)).firstRows).toEqual(POINTS.map((point) => ({ participant: '-7', ...point })));
});

test('a chain of sectors that runs in a circle is damage', async () => {
  const circle = Buffer.from(BOOK);
  circle.writeUInt32LE(2, 512 + 4 * 3);
  await expect(read(circle)).rejects.toThrow(/damaged/);
});

test('a damaged workbook is read or refused with a message', () => checkMutations(BOOK, read, 150));
