import { brotliCompressSync, gzipSync } from 'node:zlib';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { expect, test } from 'vitest';
import { checkMutations, POINTS, read, zipOf } from '../input/reading.ts';

const write = (options: Parameters<typeof parquetWriteBuffer>[0]) => Buffer.from(parquetWriteBuffer(options));
const time = { name: 'time', data: POINTS.map((point) => new Date(point.time)) };
const place = (['lat', 'lon'] as const).map((name) => ({ name, data: POINTS.map((point) => point[name]) }));
const SAMPLE = write({ columnData: [time, ...place], codec: 'UNCOMPRESSED' });

test.each(['SNAPPY', 'GZIP', 'BROTLI'] as const)('%s, over several row groups, with ids as text', async (codec) => {
  const user = { name: 'user', data: [2n ** 62n + 1n, 7n] };
  const compressors = {
    GZIP: (page: Uint8Array) => gzipSync(page),
    BROTLI: (page: Uint8Array) => brotliCompressSync(page),
  };
  const { firstRows } = await read(write({ columnData: [user, time, ...place], codec, compressors, rowGroupSize: 1 }));
  expect(firstRows).toEqual(POINTS.map((point, at) => ({ participant: String(user.data[at]), ...point })));
});

test.each([
  ['MILLIS', 1n, true],
  ['MICROS', 1000n, false],
  ['NANOS', 1_000_000n, false],
] as const)('timestamps in %s follow --timezone only if they are local', async (unit, perMs, isAdjustedToUTC) => {
  const data = time.data.map((date) => BigInt(+date + (isAdjustedToUTC ? 0 : 8 * 3_600_000)) * perMs);
  const file = write({
    columnData: [{ name: 'time', data }, ...place],
    schema: [
      { name: 'root', num_children: 3 },
      {
        name: 'time',
        type: 'INT64',
        repetition_type: 'REQUIRED',
        logical_type: { type: 'TIMESTAMP', unit, isAdjustedToUTC },
      },
      ...place.map(({ name }) => ({ name, type: 'DOUBLE', repetition_type: 'REQUIRED' }) as const),
    ],
  });
  expect((await read(file, { timezone: 'Asia/Singapore' })).firstRows).toMatchObject(POINTS);
});

test('points in a geometry column, inside a zip', async () => {
  const data = POINTS.map(({ lat, lon }) => ({ type: 'Point', coordinates: [lon, lat] }));
  const file = write({ columnData: [time, { name: 'geometry', type: 'GEOMETRY', data }] });
  expect((await read(await zipOf({ a: file }))).firstRows).toMatchObject(POINTS);
});

test('a reject has the number of its row, and a cut-off file is refused', async () => {
  const file = write({ columnData: [{ name: 'time', data: [time.data[0], null] }, ...place] });
  expect((await read(file)).firstReject).toMatchObject({ line: 2, reason: 'no time' });
  await expect(read(SAMPLE.subarray(0, -9))).rejects.toThrow('Parquet data is damaged or cut off');
});

test('mutants are read or refused', () => checkMutations(SAMPLE, read, 600));
