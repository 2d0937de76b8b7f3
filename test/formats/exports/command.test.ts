import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import type { Feature } from 'geojson';
import { parquetReadObjects } from 'hyparquet';
import { expect, onTestFinished, test } from 'vitest';
import { outputPath } from '../../../server/cli/commands/export.ts';
import { modetrail, outputOf, serve, temporaryHome } from '../../support/cli.ts';
import { temporaryDatabase } from '../../support/database.ts';

const POINTS = `participant,time,lat,lon,steps,accuracy,label,note
''=x,2024-05-01T00:00:00.000Z,1.3,103.8,0,5.25,walk,007
007,2024-05-01T00:00:00.000Z,1.3,103.8,0,,,'=1+1
007,2024-05-01T00:00:10.500Z,,,12,,bus,
'=1+1,2024-05-01T00:00:00.000Z,-33.5,-70.25,,8,,x
"a,""b""",2024-05-01T00:00:00.000Z,1.2345678901234567,179.5,3,,,"two
lines"
`;

async function study(csv = POINTS) {
  const place = { home: temporaryHome(), url: await temporaryDatabase() };
  writeFileSync(join(place.home, 'in.csv'), csv);
  await outputOf(['import', join(place.home, 'in.csv'), '--keep', 'note'], place);
  return place;
}

test('the CSV of points imports again unchanged', async () => {
  expect(await outputOf(['export', 'points'], await study())).toBe(POINTS);
});

test.each(['geojson', 'gpx', 'parquet'])(
  'points as %s import again with their ids, times and positions',
  async (format) => {
    const place = await study(POINTS.replace(/^.*,,,12.*\n/m, ''));
    const out = join(place.home, `points.${format}`);
    await outputOf(['export', 'points', '--out', out], place);
    await outputOf(['import', out, '--dataset', 'again'], place);
    const essentials = async (dataset: string) => {
      const { features } = JSON.parse(
        await outputOf(['export', 'points', '--format', 'geojson', '--dataset', dataset], place),
      );
      return (features as Feature[]).map(({ properties, geometry }) => [
        properties?.participant,
        properties?.time,
        geometry,
      ]);
    };
    expect(await essentials('again')).toEqual(await essentials('default'));
  },
);

test('GPX reports the points that it holds, and those that it cannot', async () => {
  const place = await study();
  const out = join(place.home, 'points.GPX.gz');
  const summary = JSON.parse(await outputOf(['export', 'points', '--out', out, '--json'], place));
  expect(summary).toMatchObject({ rows: 4, notices: [expect.stringContaining('1 point with no position')] });
  expect(String(gunzipSync(readFileSync(out))).match(/<trkpt /g)).toHaveLength(4);
});

test('rejects come as Parquet, and are refused by the formats that need positions', async () => {
  const place = await study(`${POINTS}007,never,1,2,,,,\n`);
  const out = join(place.home, 'rejects.parquet');
  await outputOf(['export', 'rejects', '--out', out], place);
  expect(await parquetReadObjects({ file: new Uint8Array(readFileSync(out)).buffer })).toMatchObject([{ line: 8n }]);
  for (const format of ['geojson', 'gpx']) {
    const result = await modetrail(['export', 'rejects', '--format', format], place);
    expect(result).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining('has no positions') });
  }
});

test('the HTTP route gives the format that is asked for', async () => {
  const server = await serve(await study());
  onTestFinished(server.stop);
  const get = (path: string) => fetch(new URL(`/api/v1/datasets/default/exports/${path}`, server.url));
  const response = await get('points?format=geojson');
  expect(response.headers.get('content-type')).toBe('application/geo+json');
  expect(response.headers.get('content-disposition')).toContain('default-points.geojson');
  expect(JSON.parse(await response.text()).features).toHaveLength(5);
  expect((await get('rejects?format=spark')).status).toBe(400);
  expect((await get('rejects?format=gpx')).status).toBe(400);
});

test('Parquet is not written to a terminal', () => {
  const { isTTY } = process.stdout;
  onTestFinished(() => void Object.assign(process.stdout, { isTTY }));
  process.stdout.isTTY = true;
  expect(() => outputPath({ format: 'parquet' })).toThrow('--out');
  expect(outputPath({ format: 'parquet', out: 'a' })).toBe('a');
  expect(outputPath({ format: 'gpx' })).toBeUndefined();
});
