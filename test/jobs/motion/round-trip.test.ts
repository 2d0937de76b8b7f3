import { join } from 'node:path';
import { expect, test } from 'vitest';
import { exportToPath } from '../../../server/jobs/export/export.ts';
import { importMotionFiles, writeMixedFiles } from '../../support/motion-tables.ts';
import { newStudy } from '../../support/study.ts';

test('exported samples are read back unchanged, from CSV and from Parquet', async () => {
  const study = await newStudy();
  const { samplesAdded, streams } = await importMotionFiles(study, writeMixedFiles(study));
  for (const format of ['csv', 'parquet']) {
    const path = join(study.home, `gyroscope.${format}`);
    await exportToPath(study.context, { dataset: 'default', table: 'samples' }, path);
    expect(await importMotionFiles(study, [path], format)).toMatchObject({ samplesAdded, streams, rejects: 0 });
    expect(await study.csv('samples', { dataset: format })).toBe(await study.csv('samples'));
    expect(await importMotionFiles(study, [path])).toMatchObject({ samplesAdded: 0, repeats: samplesAdded });
  }
  const edited = (await study.csv('samples')).replace('accelerometer', 'compass');
  expect((await importMotionFiles(study, [study.write(edited)])).firstReject).toMatchObject({
    line: 2,
    reason: 'sensor is "compass", not accelerometer or gyroscope',
  });
});
