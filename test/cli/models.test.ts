import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { labelledCsv, labelledDay } from '../jobs/models/labelled.ts';
import { modetrail, outputOf } from '../support/cli.ts';
import { newStudy } from '../support/study.ts';

test('a model is trained, scored, saved, loaded and deleted', async () => {
  const study = await newStudy();
  const json = async (...args: string[]) => JSON.parse(await outputOf([...args, '--json'], study));
  await study.import(labelledCsv(...['pupil-1', 'pupil-2'].map((name) => labelledDay(name, ['walk', 'taxi']))), {
    dataset: 's',
  });
  expect(await json('train', '--model', 'mine', '--dataset', 's')).toMatchObject({
    points: 160,
    pointsByMode: { walk: 80, car: 80 },
    isReplacement: false,
    notices: [expect.stringMatching(/bike or bus or rail/)],
  });

  const file = join(study.home, 'mine.json');
  await outputOf(['models', 'save', 'mine', '--out', file], study);
  expect(readFileSync(file, 'utf8')).not.toContain('pupil');
  await outputOf(['models', 'load', file, '--name', 'copy'], study);
  const { confusion } = await json('evaluate', '--model', 'copy', '--dataset', 's');
  const { stdout, stderr } = await modetrail(['evaluate', '--model', 'mine', '--dataset', 's'], study);
  expect(stdout).toMatch(
    new RegExp(`five modes, by point[\\s\\S]*\\ncar +${Object.values(confusion.car).join(' +')} `),
  );
  expect(stderr).toMatch(/Warning: "mine" was trained on 2 of the 2/);

  expect(await outputOf(['models'], study)).toMatch(/mine +walk, car +160 points of 2 participants in "s"/);
  await outputOf(['models', 'delete', 'mine'], study);
  expect((await json('models')).models).toMatchObject([
    { name: 'default', origin: 'shipped' },
    { name: 'copy', origin: 'file' },
  ]);
});

test('wrong requests name their cause', async () => {
  const study = await newStudy();
  const cases: [string[], number, RegExp][] = [
    [['train', '--model', 'default'], 2, /shipped model/],
    [['train', '--model', 'a/b'], 2, /cannot name a model/],
    [['evaluate', '--folds', '1'], 2, /from 2 to 100/],
    [['evaluate', '--model', 'm', '--folds', '3'], 2, /cannot be used with/],
    [['models', 'delete', 'nobody'], 1, /no model "nobody"/],
    [['models', 'load', study.write('{"trees":'), '--name', 'm'], 1, /Cannot load .*not JSON/],
    [['models', 'load', study.home, '--name', 'm'], 1, /it is a folder/],
  ];
  for (const [args, status, message] of cases) {
    expect(await modetrail(args, study)).toEqual({ status, stdout: '', stderr: expect.stringMatching(message) });
  }
});
