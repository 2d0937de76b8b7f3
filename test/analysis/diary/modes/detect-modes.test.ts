import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { columnsOf } from '../../../../scripts/training/labelled-track.ts';
import { Mover } from '../../../../scripts/training/mover.ts';
import { record } from '../../../../scripts/training/receiver.ts';
import { rideCar } from '../../../../scripts/training/road-legs.ts';
import { scoreTracks } from '../../../../scripts/training/score.ts';
import { syntheticOuting, syntheticStudent } from '../../../../scripts/training/synthetic-tracks.ts';
import { LEG_MODES } from '../../../../server/analysis/diary/diary.ts';
import { Random } from '../../../../server/core/random.ts';
import { check } from '../../../support/property.ts';
import { detectShipped, eastwards, legsOf, modesOf, type Phase } from './tracks.ts';

/** Beyond the seeds that the shipped model was trained on. */
const UNSEEN = 1_000_000;
const OUTINGS = Array.from({ length: 120 }, (_, index) => syntheticOuting(UNSEEN + index));
const WALK: Phase[] = [
  [5, 1.4],
  [400, 1.4],
];
const FLIGHT: Phase[] = [
  ...WALK,
  [20, 8],
  [300, 8],
  [40, 80],
  [600, 230],
  [1800, 230],
  [900, 70],
  [40, 8],
  [240, 8],
  ...WALK,
];
const trainAt = (mps: number): Phase[] => [...WALK, [300, mps], [1200, mps], [300, 1.4], ...WALK];

describe('the shipped model', () => {
  test('gets most of unseen synthetic outings right', () => {
    const { points, right, roughlyRight } = scoreTracks(detectShipped, OUTINGS);
    expect(right / points).toBeGreaterThan(0.85);
    expect(roughlyRight / points).toBeGreaterThan(0.93);
  });

  test('does better on sparse, noisy tracks with their steps than without', () => {
    const students = Array.from({ length: 30 }, (_, index) => syntheticStudent(1, index, 2));
    const stepless = students.map((track) => track.map((point) => ({ ...point, steps: Number.NaN })));
    expect(scoreTracks(detectShipped, students).right).toBeGreaterThan(scoreTracks(detectShipped, stepless).right);
  });

  test('takes neither slow cars for bikes nor motorways for rail', () => {
    const slow: string[] = [];
    const fast: string[] = [];
    for (let drive = 0; drive < 60; drive++) {
      const mover = new Mover(new Random(UNSEEN, drive));
      rideCar(mover, 1500);
      const track = record(mover.moments, 0, mover.random);
      const { modes } = detectShipped(columnsOf(track), [{ first: 0, last: track.length - 1 }]);
      for (const [fix, { timeMs }] of track.entries()) {
        const { mps } = mover.moments[timeMs / 1000];
        if (mps > 2.5 && mps < 7) slow.push(LEG_MODES[modes[fix]]);
        if (mps > 25) fast.push(LEG_MODES[modes[fix]]);
      }
    }
    expect(slow.filter((mode) => mode === 'bike').length / slow.length).toBeLessThan(0.05);
    expect(fast.filter((mode) => mode === 'rail').length / fast.length).toBeLessThan(0.05);
  });
});

describe.each([1, 5, 30, 120])('with a fix every %i s', (intervalS) => {
  test('a flight is one leg, from gate to gate', () => {
    expect(modesOf(eastwards(FLIGHT, intervalS))).toEqual(['walk', 'air', 'walk']);
  });

  test.each([300, 430])('a train at %i km/h is rail', (kmh) => {
    expect(modesOf(eastwards(trainAt(kmh / 3.6), intervalS))).toEqual(['walk', 'rail', 'walk']);
  });
});

test('a position that leaps once is no flight', () => {
  expect(modesOf(eastwards([...WALK, [1, 3000], [1, 1.4], ...WALK]))).not.toContain('air');
});

test('the antimeridian changes nothing', () => {
  const summary = (startLon: number) =>
    legsOf(eastwards(trainAt(30), 5, startLon)).map(({ mode, endMs }) => [mode, endMs]);
  expect(summary(179.9)).toEqual(summary(10));
});

test('a step counter that never rises is no evidence', () => {
  for (const track of OUTINGS.slice(0, 20)) {
    const counting = (steps: number) => legsOf(track.map((point) => ({ ...point, steps })));
    expect(counting(17)).toEqual(counting(Number.NaN));
  }
});

test('no leg is tiny unless it is a whole trip', () => {
  const legs = OUTINGS.flatMap((track) =>
    legsOf(track).filter((leg, _, all) => all.some((other) => other !== leg && other.trip === leg.trip)),
  );
  expect(legs.length).toBeGreaterThan(100);
  expect(Math.min(...legs.map(({ startMs, endMs }) => endMs - startMs))).toBeGreaterThanOrEqual(45_000);
});

test('tracks of 0, 1 and 2 fixes work', () => {
  const track = eastwards(WALK, 100);
  expect(legsOf([])).toEqual([]);
  expect(legsOf(track.slice(0, 1))).toMatchObject([{ mode: 'walk', confidence: 0 }]);
  expect(modesOf(track.slice(0, 2))).toEqual(['walk']);
});

test('any track gets modes, and confidences from 0 to 1', () => {
  const degrees = (limit: number) =>
    fc.oneof(fc.double({ min: -0.01, max: 0.01, noNaN: true }), fc.double({ min: -limit, max: limit, noNaN: true }));
  const point = fc.record({
    timeMs: fc.oneof(fc.nat(3), fc.nat(100_000), fc.nat(10_000_000)),
    lat: degrees(90),
    lon: degrees(180),
    steps: fc.oneof(fc.nat(), fc.constant(Number.NaN)),
  });
  check(
    fc.property(fc.array(point, { minLength: 1, maxLength: 60, size: 'max' }), (points) => {
      const track = points.map((own) => ({ ...own, accuracy: 5, label: -1 })).sort((a, b) => a.timeMs - b.timeMs);
      const { modes, confidences } = detectShipped(columnsOf(track), [{ first: 0, last: track.length - 1 }]);
      expect(modes.every((mode) => mode < LEG_MODES.length)).toBe(true);
      expect(confidences.every((confidence) => confidence >= 0 && confidence <= 1)).toBe(true);
    }),
  );
});
