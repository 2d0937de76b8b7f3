import fc from 'fast-check';
import { expect, test } from 'vitest';
import type { Leg } from '../../../server/analysis/diary/diary.ts';
import {
  FAST_TRANSIT,
  IDLE_WALKING,
  STRIDE_WALKING,
  THINNED,
  TOO_LATE,
} from '../../../server/analysis/rules/verdict.ts';
import { CellSums, passesOf } from '../../../server/analysis/study/density.ts';
import { FINEST_ZOOM, WORLD_CELLS, worldY } from '../../../server/analysis/study/tile-grid.ts';
import { TileSteps } from '../../../server/analysis/study/tile-steps.ts';
import { legSteps, ruleSteps } from '../../../server/analysis/study/travel-steps.ts';
import { sumOf } from '../../../server/core/sum.ts';
import { decodeCells, encodeCells } from '../../../server/formats/tiles/density-tile.ts';

const SEEDED = { seed: 6, numRuns: 100 };
const sums = new CellSums();

function dealt(path: number[][], sign = 1) {
  const steps = new TileSteps(sign);
  for (let at = 1; at < path.length; at++) steps.add(path[at - 1][0], path[at - 1][1], path[at][0], path[at][1], 3);
  return steps.list();
}

function drawn(path: number[][]) {
  return dealt(path).map((tile) => {
    sums.addSteps(tile.steps, tile.z);
    return { ...tile, ...sums.take() };
  });
}

/** In widths of the finest cell. */
const lengthOf = (path: number[][]) => sumOf(drawn(path).map(({ lengths }) => passesOf(sumOf(lengths), FINEST_ZOOM)));

const step = fc
  .tuple(
    fc.integer({ min: -800_000, max: 800_000 }),
    fc.oneof(fc.integer({ min: -1_800_000, max: 1_800_000 }), fc.constantFrom(-1_800_000, 1_799_999)),
    fc.integer({ min: -1000, max: 1000 }),
    fc.integer({ min: -1000, max: 1000 }),
    fc.constantFrom(1e-5, 1e-4, 1e-3),
  )
  .map(([lat, lon, north, east, scale]) => {
    const toLon = lon / 1e4 + east * scale;
    const path = [
      [lat / 1e4, lon / 1e4],
      [lat / 1e4 + north * scale, toLon - 360 * Math.round(toLon / 360)],
    ];
    return { path, cells: Math.hypot((east * scale * WORLD_CELLS) / 360, worldY(path[1][0]) - worldY(path[0][0])) };
  });

test('the cells of a step add up to its length, across tiles and the antimeridian', () => {
  fc.assert(
    fc.property(step, ({ path, cells }) => {
      expect(Math.abs(lengthOf(path) - cells)).toBeLessThan(0.15 + cells / 1000);
      for (const { z, x, y } of dealt(path)) expect([x, y].every((at) => at >= 0 && at < 2 ** z)).toBe(true);
    }),
    SEEDED,
  );
});

test('a step that is taken away leaves nothing', () => {
  fc.assert(
    fc.property(step, ({ path }) => {
      for (const { z, steps } of dealt(path)) sums.addSteps(steps, z);
      for (const { z, steps } of dealt(path, -1)) sums.addSteps(steps, z);
      expect(sums.take().slots).toHaveLength(0);
    }),
    SEEDED,
  );
});

test('a way weighs the same with 2 fixes and with 61: one pass in each cell', () => {
  const way = (fixes: number) => Array.from({ length: fixes }, (_, at) => [1.3, 103.8 + (0.01 * at) / (fixes - 1)]);
  const [sparse, dense] = [2, 61].map((fixes) => drawn(way(fixes)).flatMap(({ lengths }) => [...lengths]));
  expect(dense).toEqual(sparse);
  expect(new Set(sparse.slice(1, -1).map((length) => passesOf(length, FINEST_ZOOM)))).toEqual(new Set([1]));
});

test('a flight takes few cells, and the poles and missing positions none', () => {
  const flight = drawn([
    [1.35, 103.99],
    [51.47, -0.45],
  ]);
  expect(sumOf(flight.map(({ slots }) => slots.length))).toSatisfy((cells: number) => cells > 500 && cells < 2000);
  expect(
    dealt([
      [84, 0],
      [90, 0],
      [-90, 10],
      [Number.NaN, Number.NaN],
      [1, 1],
      [1, 1],
    ]),
  ).toEqual([]);
});

test('stored cells come back exactly, however long', () => {
  const lengths = fc.array(fc.integer({ min: -(2 ** 50), max: 2 ** 50 }), { maxLength: 40 });
  fc.assert(
    fc.property(lengths, (values) => {
      const cells = { slots: Float64Array.from(values.keys()), lengths: Float64Array.from(values) };
      expect(decodeCells(encodeCells(cells))).toEqual(cells);
    }),
    SEEDED,
  );
});

/** A point a second along the equator, at these metres. Gives the steps as [from, to, mode]. */
function stepsOf(
  stepper: (take: Parameters<typeof ruleSteps>[0]) => ReturnType<typeof ruleSteps>,
  metres: number[],
  marks: number[],
) {
  const steps: number[][] = [];
  const take = stepper((_, from, __, to, mode) =>
    steps.push([Math.round(from * 111_195), Math.round(to * 111_195), mode]),
  );
  for (const [at, position] of metres.entries()) {
    const [timeMs, lat, lon, mark] = [1000 * at, 0, position / 111_195, marks[at] ?? 0].map((one) =>
      Float64Array.of(one),
    );
    take({ timeMs, lat, lon, marks: mark });
  }
  return steps;
}

test('stays, gaps, outliers and jitter are no part of a leg', () => {
  const legs = [
    { startMs: 1000, endMs: 5000, mode: 'walk' },
    { startMs: 6000, endMs: 7000, mode: 'bus' },
  ] as Leg[];
  const steps = stepsOf((take) => legSteps(legs, take), [50, 0, 5, 9000, 40, 45, 700, 900, 950], [0, 0, 0, 1]);
  expect(steps).toEqual([
    [0, 40, 0],
    [40, 45, 0],
    [700, 900, 2],
  ]);
});

test('of the rules, only the ways to classified points that move count', () => {
  const verdicts = [TOO_LATE, IDLE_WALKING, THINNED, STRIDE_WALKING, TOO_LATE, FAST_TRANSIT];
  expect(stepsOf(ruleSteps, [0, 10, 30, 50, 500, 900], verdicts)).toEqual([
    [10, 50, 0],
    [500, 900, 1],
  ]);
});
