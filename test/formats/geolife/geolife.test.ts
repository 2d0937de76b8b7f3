import { join } from 'node:path';
import { expect, test } from 'vitest';
import { checkMutations, folderOf, preview, read, zipOf } from '../input/reading.ts';

const PREAMBLE =
  'Geolife trajectory\r\nWGS 84\r\nAltitude is in Feet\r\nReserved 3\r\n0,2,255,My Track,0,0,2,1\r\n0\r\n';
const point = (minute: number, lat = 40) => `${lat},116.3,0,90,39448.5,2008-01-01,12:0${minute}:00\r\n`;
const PLT = PREAMBLE + [0, 1, 2, 3, 4, 5].map((minute) => point(minute)).join('');
const LABELS = `Start Time\tEnd Time\tTransportation Mode
2008/01/01 12:02:00\t2008/01/01 12:02:59\ttaxi
2008/01/01 12:01:00\t2008/01/01 12:04:00\tsubway
`;
const FILES = { 'Data/007/Trajectory/1.plt': PLT, 'Data/007/labels.txt': LABELS, 'Data/008/Trajectory/1.plt': PLT };
const ROWS = [null, 'subway', 'taxi', 'subway', 'subway', null].map((label, minute) => ({
  participant: '007',
  time: `2008-01-01T12:0${minute}:00.000Z`,
  lat: 40,
  lon: 116.3,
  label,
}));

test('a folder gives users and labels, in UTC whatever the zone', async () => {
  const result = await preview([folderOf(FILES)], { timezone: 'Asia/Shanghai', strict: true });
  expect(result).toMatchObject({ files: 2, rows: 12, notices: [], firstRows: ROWS });
});

test('so does a zip', async () => {
  expect(await read(await zipOf(FILES))).toMatchObject({ files: 2, notices: [], firstRows: ROWS });
});

test('files named one by one find their labels', async () => {
  const folder = folderOf(FILES);
  const result = await preview(Object.keys(FILES).map((name) => join(folder, name)));
  expect(result).toMatchObject({ notices: [], firstRows: ROWS });
});

test('a lone file is its own participant', async () => {
  expect((await read(PLT)).firstRows[0]).toEqual({ ...ROWS[0], participant: 'track', label: undefined });
});

test('bad lines are named by their numbers', async () => {
  const withBadPoint = folderOf({ ...FILES, 'Data/007/Trajectory/1.plt': PLT + point(6, 400) });
  expect((await preview([withBadPoint])).firstReject?.line).toBe(13);
  const withBadLabel = folderOf({ ...FILES, 'Data/007/labels.txt': `${LABELS}noon\twalk\n` });
  await expect(preview([withBadLabel])).rejects.toThrow('labels.txt: line 4 is not a start');
});

test.each(['Data/007/Trajectory/1.plt', 'Data/007/labels.txt'] as const)('mutants of %s are read or refused', (name) =>
  checkMutations(FILES[name], (bytes) => preview([folderOf({ ...FILES, [name]: bytes })]), 150),
);
