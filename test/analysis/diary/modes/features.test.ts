import { expect, test } from 'vitest';
import type { LabelledTrack } from '../../../../scripts/training/labelled-track.ts';
import { syntheticOuting } from '../../../../scripts/training/synthetic-tracks.ts';
import { examplesOfTrack } from '../../../../scripts/training/training-set.ts';
import { MODES } from '../../../../server/analysis/diary/diary.ts';
import { FEATURE_NAMES, FEATURES } from '../../../../server/analysis/diary/modes/features.ts';
import { eastwards, type Phase } from './tracks.ts';

function middleRow(track: LabelledTrack) {
  const { values, modes } = examplesOfTrack(track);
  return Object.fromEntries(
    FEATURE_NAMES.map((name, feature) => [name, values[(modes.length >> 1) * FEATURES + feature]]),
  );
}

test.each([1, 10, 120])('a steady ride reads the same with a fix every %i s', (intervalS) => {
  const row = middleRow(
    eastwards([[3600, 10, 'car']], intervalS).map((point) => ({ ...point, steps: point.timeMs / 500 })),
  );
  for (const window of ['slice', '3min', '30min', 'ride']) {
    expect(row[`${window}.speed`]).toBeCloseTo(10);
    expect(row[`${window}.directness`]).toBeCloseTo(1);
    expect(row[`${window}.acceleration`]).toBeCloseTo(0);
    expect(row[`${window}.cadence`]).toBeCloseTo(2);
  }
  expect([row['ride.above9'], row['ride.above13']]).toEqual([expect.closeTo(1), 0]);
});

test('halts are counted by their length, and a ride ends where a walk begins', () => {
  const hop: Phase[] = [
    [10, 10, 'bus'],
    [40, 10, 'bus'],
    [10, 0, 'bus'],
    [30, 0, 'bus'],
  ];
  const walk: Phase[] = [
    [1, 1.4, 'walk'],
    [300, 1.4, 'walk'],
  ];
  const row = middleRow(eastwards([...walk, ...Array.from({ length: 10 }, () => hop).flat(), ...walk]));
  const metres = row['ride.speed'] * row['ride.seconds'];
  expect(metres / 5000).toBeCloseTo(1, 1);
  expect(row['ride.middlingHalts'] * metres).toBeCloseTo(9, 1);
  expect(row['ride.longHalts']).toBe(0);
});

test('a reset of the step counter is not a count', () => {
  const track = eastwards([[1200, 1.4, 'walk']]).map((point) => ({ ...point, steps: (point.timeMs / 500) % 700 }));
  expect(middleRow(track)['ride.cadence']).toBeCloseTo(2);
});

test('features tell nothing of labels or dates', () => {
  const track = syntheticOuting(3);
  const { values } = examplesOfTrack(track);
  const moved = examplesOfTrack(track.map((point) => ({ ...point, label: 0, timeMs: point.timeMs + 1e12 })));
  expect(values.length).toBeGreaterThan(0);
  expect(moved.values).toEqual(values);
});

test('only labelled slices become examples', () => {
  const { modes, points } = examplesOfTrack(
    eastwards([
      [600, 5],
      [200, 5, 'bike'],
      [600, 5],
    ]),
  );
  expect(new Set(modes)).toEqual(new Set([MODES.indexOf('bike')]));
  expect(points.reduce((sum, count) => sum + count)).toBe(40);
});
