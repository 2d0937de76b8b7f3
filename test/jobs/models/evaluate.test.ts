import { expect, test } from 'vitest';
import { evaluate } from '../../../server/jobs/models/evaluate.ts';
import { train } from '../../../server/jobs/models/train.ts';
import { commuteCsv, START_S } from '../../support/csv.ts';
import { newStudy } from '../../support/study.ts';
import { labelledCsv, labelledDay } from './labelled.ts';

const dataset = 'default';
const BY_BUS = ['Walking', 'bus'];

async function studyOf(...days: string[][]) {
  const study = await newStudy();
  await study.import(labelledCsv(...days));
  return study;
}

test('cross-validates by participant, scores every labelled point, and names unknown labels', async () => {
  const { context, count } = await studyOf(
    ...['a', 'b', 'c'].map((name) => labelledDay(name, BY_BUS)),
    labelledDay('d', ['', 'boat']),
  );
  const scores = await evaluate(context, { dataset });
  expect(scores).toMatchObject({
    points: 240,
    participants: 3,
    split: 'participant',
    model: null,
    folds: { length: 3 },
  });
  expect(scores.accuracy).toBeGreaterThan(0.9);
  expect(scores.rules.accuracy).toBeGreaterThan(0.9);
  expect(scores.rules.kept.points).toBe(237);
  expect(scores.speedBins.points).toBe(240);
  expect(scores.notices).toEqual([expect.stringMatching(/Left out 40 points .*"boat" \(40\)/)]);
  expect(await count('models')).toBe(0);
});

test.each([
  ['participant', labelledDay('b', ['bike', 'car'])],
  ['day', labelledDay('a', ['bike', 'car'], 1)],
] as const)('no model has seen the labels of the %s that it is scored on', async (split, other) => {
  const { context } = await studyOf(labelledDay('a', ['rail', 'bus']), other);
  const scores = await evaluate(context, { dataset, split });
  expect(scores).toMatchObject({ points: 160, accuracy: 0 });
  expect(scores.notices[0]).toMatch(/had no trip by/);
});

test('a fixed test set scores as a model that was trained without it', async () => {
  const { context } = await studyOf(
    labelledDay('a', BY_BUS),
    labelledDay('b', BY_BUS),
    labelledDay('c', ['walk', 'car']),
  );
  const held = await evaluate(context, { dataset, test: ['c'] });
  await train(context, { dataset, model: 'm', except: ['c'] });
  const stored = await evaluate(context, { dataset, model: 'm', test: ['c'] });
  expect(held.confusion.car.bus).toBeGreaterThan(30);
  expect(stored).toMatchObject({ points: 80, confusion: held.confusion, notices: [] });
  expect((await evaluate(context, { dataset, model: 'm' })).notices).toEqual([
    expect.stringMatching(/trained on 2 of the 3 /),
  ]);
});

test('a point in a stay counts as walk, and so does a track with no position', async () => {
  const { context } = await studyOf(labelledDay('a', ['', '', 'rail']), [`b,${START_S},,,rail`]);
  const { points, confusion } = await evaluate(context, { dataset, model: 'default' });
  expect({ points, asWalk: confusion.rail.walk }).toEqual({ points: 41, asWalk: 41 });
});

test('corrections are labels, also where the files had none', async () => {
  const study = await newStudy();
  await study.import(commuteCsv(['a', 'b']));
  await expect(evaluate(study.context, { dataset })).rejects.toThrow(/"default" has no labels.*--column label=/);
  await study.sql(
    `insert into modetrail_store.corrections (participant_id, start_ms, end_ms, mode)
     select id, $1, $2, 'car' from modetrail_store.participants where name = 'b'`,
    [1000 * (START_S + 600), 1000 * (START_S + 870)],
  );
  const scores = await evaluate(study.context, { dataset, model: 'default' });
  expect(scores).toMatchObject({ participants: 1, points: 10, modes: { car: { points: 10 } } });
});

test('says why labels cannot be split or learned from', async () => {
  const { context } = await studyOf(labelledDay('a', BY_BUS), labelledDay('b', ['walk']), labelledDay('c', []));
  const failure = (request: object) => expect(evaluate(context, { dataset, ...request })).rejects;
  await failure({ participants: ['a'] }).toThrow(/only 1 participant.*--split day/);
  await failure({ split: 'day' }).toThrow(/only 1 day/);
  await failure({ folds: 3 }).toThrow(/only 2 participants, too few for 3 folds/);
  await failure({ test: ['c'] }).toThrow(/"c", who is not among/);
  await failure({ test: ['a', 'b'] }).toThrow(/none is left to train on/);
  await failure({ except: ['x'] }).toThrow(/no participant "x"/);
  await failure({}).toThrow(/held out.*every label on a trip is walk/);
});
