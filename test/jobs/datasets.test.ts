import { expect, test } from 'vitest';
import { checkDatasetName, deleteDataset, listDatasets, setDatasetZone } from '../../server/jobs/datasets.ts';
import { commuteCsv } from '../support/csv.ts';
import { newStudy } from '../support/study.ts';

test('datasets are listed, and deleting one leaves nothing of it and all of the others', async () => {
  const study = await newStudy();
  const dataset = `Ana's "pilot"; 100%`;
  await study.import(`${commuteCsv(['a', 'b'])}a,never,1,1,1\n`, { dataset });
  await study.analyse({}, dataset);
  await study.import(commuteCsv(['a'], 5));
  const other = {
    name: 'default',
    participants: 1,
    points: 5,
    timeZone: 'Asia/Singapore',
    hasRules: false,
    hasDiaries: false,
    samples: 0,
  };
  expect(await listDatasets(study.context)).toEqual([
    {
      name: dataset,
      participants: 2,
      points: 180,
      timeZone: 'Asia/Singapore',
      hasRules: true,
      hasDiaries: false,
      samples: 0,
    },
    other,
  ]);
  await deleteDataset(study.context, dataset);
  expect(await listDatasets(study.context)).toEqual([other]);
  const left = await Promise.all(['chunks', 'runs', 'results', 'result_chunks', 'rejects'].map(study.count));
  expect(left).toEqual([1, 0, 0, 0, 0]);
  await expect(deleteDataset(study.context, dataset)).rejects.toMatchObject({ kind: 'not-found' });
});

test('a zone that was set outlasts later imports', async () => {
  const study = await newStudy();
  await study.import(commuteCsv(['a']));
  await expect(setDatasetZone(study.context, 'default', 'Mars/Olympus')).rejects.toThrow(/not a time zone/);
  await setDatasetZone(study.context, 'default', 'Asia/Tokyo');
  expect(await study.import(commuteCsv(['b']))).toMatchObject({ timeZone: 'Asia/Tokyo' });
});

test.each(['', ' padded', 'a/b', '..', 'line\nbreak', 'x'.repeat(101)])('%j cannot name a dataset', (name) => {
  expect(() => checkDatasetName(name)).toThrow(/cannot name a dataset/);
});
