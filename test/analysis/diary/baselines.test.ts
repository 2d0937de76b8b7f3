import { expect, test } from 'vitest';
import { measureWays, ruleModes, ruleVerdicts, speedBinModes } from '../../../server/analysis/diary/baselines.ts';
import { MODES } from '../../../server/analysis/diary/diary.ts';
import { FAST_TRANSIT, isClassified, STILL_WALKING, TOO_SOON } from '../../../server/analysis/rules/verdict.ts';

const METRES_PER_DEGREE = 111_195;

function northward(seconds: number[], metres: number[]) {
  const timeMs = Float64Array.from(seconds, (second) => 1000 * second);
  const lat = Float64Array.from(metres, (north) => north / METRES_PER_DEGREE);
  const read = (start: number, end: number) => ({
    timeMs: timeMs.slice(start, end),
    lat: lat.slice(start, end),
    lon: new Float64Array(end - start).fill(10),
    steps: new Float64Array(end - start),
  });
  return { timeMs, points: timeMs.length, read };
}

function steady(kmh: number, intervalS: number) {
  const seconds = Array.from({ length: 200 }, (_, point) => point * intervalS);
  return northward(
    seconds,
    seconds.map((second) => (second * kmh) / 3.6),
  );
}

test('outliers, missing positions, gaps and impossible jumps add no distance', () => {
  const track = northward([0, 10, 20, 30, 40, 2000, 2010, 2020], [0, 50, 900, Number.NaN, 150, 5000, 90_000, 90_020]);
  const { metres } = measureWays(track, Uint8Array.of(0, 0, 1, 0, 0, 0, 0, 0), 900);
  expect(Array.from(metres, Math.round)).toEqual([0, 50, 0, 0, 100, 0, 0, 20]);
});

test.each([
  [4, 'walk'],
  [13, 'bike'],
  [22, 'bus'],
  [50, 'car'],
  [200, 'rail'],
])('%i km/h is in the bin of %s', (kmh, mode) => {
  const track = steady(kmh, 30);
  const modes = speedBinModes(track.timeMs, measureWays(track, new Uint8Array(track.points), 900));
  expect(new Set(Array.from(modes, (index) => MODES[index]))).toEqual(new Set([mode]));
});

test('a dropped point takes the mode of the nearest kept one', () => {
  const timeMs = Float64Array.of(0, 1, 2, 3, 9, 10, 11);
  const verdicts = Uint8Array.of(TOO_SOON, STILL_WALKING, TOO_SOON, TOO_SOON, TOO_SOON, FAST_TRANSIT, TOO_SOON);
  expect(Array.from(ruleModes(timeMs, verdicts), (mode) => mode === 0)).toEqual([
    true,
    true,
    true,
    true,
    false,
    false,
    false,
  ]);
  expect([...ruleModes(timeMs, verdicts.fill(TOO_SOON))]).toEqual([0, 0, 0, 0, 0, 0, 0]);
});

test('a dense track is thinned for the rules, not lost', () => {
  const track = steady(40, 1);
  const verdicts = ruleVerdicts(track, true);
  expect(verdicts.filter(isClassified)).toHaveLength(9);
  expect(ruleModes(track.timeMs, verdicts)).not.toContain(0);
});
