import fc from 'fast-check';
import { expect, test } from 'vitest';
import type { Position } from '../../../server/analysis/diary/diary.ts';
import { tripsOf } from '../../../server/analysis/diary/trips.ts';
import { metresBetween } from '../../../server/analysis/distance.ts';
import { circleAround } from '../../../server/analysis/privacy/home-circles.ts';
import { HomeMask } from '../../../server/analysis/privacy/home-mask.ts';
import { findHomes } from '../../../server/analysis/privacy/homes.ts';
import { TimeZone } from '../../../server/core/time-zone.ts';
import { check } from '../../support/property.ts';
import { Journey, MONDAY_MS } from '../diary/journey.ts';

const ZONE = TimeZone.named('Asia/Singapore');
const between = (min: number, max: number) => fc.double({ min, max, noNaN: true });
const anyShift = fc.tuple(between(0, 0.999), between(0, 0.999));
const apart = (a: Position, b: Position) => metresBetween(a.lat, a.lon, b.lat, b.lon);

test('a circle holds all within the radius of its home, anywhere on earth', () => {
  const anyHome = fc.record({ lat: between(-90, 90), lon: between(-180, 180) });
  check(
    fc.property(anyHome, between(100, 10_000), anyShift, (home, radiusM, shift) => {
      const circle = circleAround(home, radiusM, shift);
      expect(apart(circle, home) + radiusM).toBeLessThanOrEqual(circle.radiusM + 1e-6);
      if (Math.abs(home.lat) < 85) expect(circle.radiusM).toBe(2 * radiusM);
    }),
    1000,
  );
});

test('a circle tells only a cell: many homes share it, and another key moves it', () => {
  const homes = Array.from({ length: 1000 }, (_, metres) => ({ lat: 1.3, lon: 103.8 + metres / 111_195 }));
  const circles = homes.map((home) => circleAround(home, 200, [0.3, 0.6]));
  expect(new Set(circles.map((circle) => JSON.stringify(circle))).size).toBeLessThanOrEqual(5);
  expect(apart(circles[0], circleAround(homes[0], 200, [0.8, 0.1]))).toBeGreaterThan(100);
});

test('homes are all places where a night is spent, and where the track often breaks off for the night', () => {
  const journey = new Journey(MONDAY_MS, 103.8, 60).stay(480).move(10, 10).stay(420).move(10, 10).stay(840);
  // Two days on which the device is on only from one door to the same door.
  journey.gap(1440, 6000).move(10, 10).move(10, -10).gap(1420).move(10, 10).move(10, -10).stay(1);
  const kilometres = findHomes(journey.diary(), ZONE).map((home) => Math.round(apart(home, journey.points[0]) / 1000));
  expect(kilometres.sort((a, b) => a - b)).toEqual([0, 12, 18]);
});

const anyOuting = fc.array(
  fc.record({
    turn: fc.constantFrom(0, 90, 170, 180),
    minutes: fc.integer({ min: 1, max: 12 }),
    speed: fc.constantFrom(0, 1.4, 1.4, 10),
    isGap: fc.constantFrom(false, false, false, true),
  }),
  { minLength: 3, maxLength: 14, size: 'max' },
);

test('a masked diary has nothing near home, and agrees with its points', () => {
  check(
    fc.property(anyOuting, between(100, 500), anyShift, (steps, radiusM, shift) => {
      const journey = new Journey(MONDAY_MS + 5 * 3_600_000, 103.8, 30, 8).stay(70);
      for (const { turn, minutes, speed, isGap } of steps) {
        if (isGap) journey.gap(20, 100 * speed);
        journey.turn(turn).move(minutes, speed);
      }
      const { points } = journey;
      const whole = journey.diary();
      const [stay, leg] = [0, 1].map(() => new Float64Array(points.length).fill(Number.NaN));
      const numbers = { stay: 0, leg: 0 };
      for (const episode of whole.episodes) {
        const [links, number, { points: count }] =
          'stay' in episode ? [stay, ++numbers.stay, episode.stay] : [leg, ++numbers.leg, episode.leg];
        links.fill(number, episode.firstPoint, episode.firstPoint + count);
      }
      const [timeMs, lat, lon] = (['timeMs', 'lat', 'lon'] as const).map((name) =>
        Float64Array.from(points, (point) => point[name]),
      );
      const mask = new HomeMask(whole, ZONE, { radiusM, shift });
      const seen = mask.follow({ timeMs, lat, lon, stay, leg, outlier: Float64Array.from(whole.isOutlier) });
      const diary = mask.finish();

      const ends = diary.legs.flatMap(({ from, to }) => [from, to]);
      const positions = [...seen.rows.map((row) => points[row]), ...diary.stays, ...diary.places, ...ends];
      expect(positions.filter((position) => apart(position, points[0]) < radiusM - 25)).toEqual([]);
      const homes = findHomes(whole, ZONE);
      const rows = new Set(seen.rows);
      const isFar = (row: number) =>
        !whole.isOutlier[row] && homes.every((home) => apart(home, points[row]) > 3 * radiusM + 400);
      expect([...points.keys()].filter((row) => isFar(row) && !rows.has(row))).toEqual([]);

      const trips = tripsOf(diary);
      for (const [index, piece] of diary.legs.entries()) {
        const own = seen.rows.filter((_, at) => seen.leg[at] === index + 1);
        expect(own).toHaveLength(piece.points);
        expect(trips[piece.trip - 1].legs).toContain(piece);
        // Nothing hidden lies within a piece, so its time and length tell nothing of that.
        const within = (row: number) => timeMs[row] > piece.startMs && timeMs[row] < piece.endMs && leg[row] > 0;
        expect([...points.keys()].filter((row) => within(row) && !whole.isOutlier[row] && !rows.has(row))).toEqual([]);
        expect(piece.distanceM).toBeGreaterThanOrEqual(Math.floor(apart(piece.from, piece.to)));
        expect(piece.distanceM).toBeLessThanOrEqual((11 * (piece.endMs - piece.startMs)) / 1000 + 30);
      }
    }),
    100,
  );
});
