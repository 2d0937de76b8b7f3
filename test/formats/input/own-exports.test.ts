import { join } from 'node:path';
import { expect, test } from 'vitest';
import { outputOf } from '../../support/cli.ts';
import { newStudy } from '../../support/study.ts';

const POINTS = `participant,time,lat,lon,steps,accuracy,label,Noise
007,2016-07-11T00:00:00.250Z,1.3,103.8,5,,,
007,2016-07-11T00:00:30Z,1.31,103.81,9,12.5,walk,61.5
"'=a, ""b"" <é>&",2016-07-11T00:00:00Z,-0.0000001,-179.5,0,3,bus,40
12345678901234567890,2016-07-11T00:00:00Z,1.3,103.8,1,3,,
`;

test.each(['geojson', 'gpx', 'parquet'])('points exported as %s import again unchanged', async (format) => {
  const study = await newStudy();
  await study.import(POINTS, { keep: ['Noise'] });
  const path = join(study.home, 'exported');
  await outputOf(['export', 'points', '--format', format, '--out', path], study);
  await study.importPaths([path], { dataset: 'again', keep: ['Noise'] });
  expect(await study.csv('points', { dataset: 'again' })).toBe(await study.csv('points'));
});
