import { expect, test } from 'vitest';
import { scoreTracks } from '../../../../scripts/training/score.ts';
import { syntheticOuting } from '../../../../scripts/training/synthetic-tracks.ts';
import { examplesOfTrack } from '../../../../scripts/training/training-set.ts';
import { modeDetector } from '../../../../server/analysis/diary/modes/detect-modes.ts';
import { fitModeModel } from '../../../../server/analysis/diary/modes/fit-modes.ts';
import { parseModeModel, serialiseModeModel } from '../../../../server/analysis/diary/modes/model.ts';
import { trainModeModel } from '../../../../server/analysis/diary/modes/train-modes.ts';
import { eastwards, legsOf, modesOf } from './tracks.ts';

const outings = (first: number, length: number) => Array.from({ length }, (_, index) => syntheticOuting(first + index));
const TWO_MODES = eastwards([
  [400, 4, 'bike'],
  [10, 15, 'car'],
  [400, 15, 'car'],
]);

test('a model trained with steps everywhere serves unseen tracks that have none', () => {
  const counted = outings(0, 150).filter((track) => track[0]?.steps >= 0);
  const stepless = outings(1000, 60).map((track) => track.map((point) => ({ ...point, steps: Number.NaN })));
  const { points, roughlyRight } = scoreTracks(modeDetector(fitModeModel(counted.map(examplesOfTrack))), stepless);
  expect(roughlyRight / points).toBeGreaterThan(0.88);
});

test('a model trained without steps takes no notice of them', () => {
  const detect = modeDetector(fitModeModel([examplesOfTrack(TWO_MODES)]));
  expect(
    legsOf(
      TWO_MODES.map((point) => ({ ...point, steps: point.timeMs })),
      detect,
    ),
  ).toEqual(legsOf(TWO_MODES, detect));
});

test('a few minutes of two modes are enough, and no other mode is detected', () => {
  const model = trainModeModel([examplesOfTrack([]), examplesOfTrack(TWO_MODES)]);
  expect(model.modes).toEqual(['bike', 'car']);
  expect(modesOf(TWO_MODES, modeDetector(model))).toEqual(['bike', 'car']);
});

test('a small study does better with the shipped model blended in than alone', () => {
  const examples = outings(2_000_000, 15).map(examplesOfTrack);
  const unseen = outings(3_000_000, 60);
  const [alone, blended] = [fitModeModel, trainModeModel].map(
    (train) => scoreTracks(modeDetector(train(examples)), unseen).right,
  );
  expect(blended).toBeGreaterThan(alone);
});

test('examples from another thread give the same model, which its file holds exactly', () => {
  const examples = outings(0, 10).map(examplesOfTrack);
  expect(parseModeModel(serialiseModeModel(trainModeModel(structuredClone(examples))))).toEqual(
    trainModeModel(examples),
  );
});

test('says why there is nothing to learn', () => {
  expect(() => trainModeModel([])).toThrow('no point of a trip has a label');
  expect(() => trainModeModel([examplesOfTrack(eastwards([[600, 4, 'bike']]))])).toThrow(
    'every label on a trip is bike',
  );
});
