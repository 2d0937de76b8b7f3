import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { packagePath } from '../../server/core/paths.ts';
import { preview } from './input/reading.ts';

interface Expected {
  points: number;
  first_utc: string | null;
  first_lat: number;
  first_lon: number;
}

const FOLDER = packagePath('..', 'shared', 'data', 'formats');
const LIST = join(FOLDER, 'expected.json');

describe('real files', () => {
  if (!existsSync(LIST)) return void test.skip('skipped, since ../shared/data/formats is absent', () => {});
  const files: [string, Expected][] = Object.entries(JSON.parse(readFileSync(LIST, 'utf8')));
  test.each(files)('%s gives its known values', async (name, { points, first_utc, first_lat, first_lon }) => {
    const result = await preview([join(FOLDER, name)], first_utc === null ? { start: '2024-05-01T08:30:00Z' } : {});
    expect(result).toMatchObject({ rows: points, rejects: 0 });
    expect(result.firstRows[0]).toMatchObject({
      lat: first_lat,
      lon: first_lon,
      ...(first_utc && { time: first_utc }),
    });
  });
});
