import { Readable } from 'node:stream';
import { expect, test } from 'vitest';
import { poolExamples } from '../../../server/jobs/models/example-pool.ts';

const sections = Array.from({ length: 50 }, () => ({
  values: Float32Array.from({ length: 128 }, (_, at) => at >> 1),
  modes: Uint8Array.from({ length: 64 }, (_, row) => row),
  points: Float32Array.from({ length: 64 }, (_, row) => row),
}));
const pool = (limit: number) => poolExamples<(typeof sections)[0]>(Readable.from([sections]), limit);

test('keeps all that fits', async () => {
  expect(await pool(3200)).toEqual(sections);
});

test('beyond its limit, keeps the same share of early and late sections, with their rows whole', async () => {
  const kept = await pool(500);
  expect(kept.map(({ modes }) => modes.length)).toEqual(sections.map(() => 8));
  for (const { values, modes, points } of kept) {
    expect([...points]).toEqual([...modes]);
    expect([...values]).toEqual([...modes].flatMap((row) => [row, row]));
  }
});
