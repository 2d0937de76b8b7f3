import fc from 'fast-check';
import { expect, test } from 'vitest';
import { areWithin, metresApart } from '../../../server/analysis/diary/fixes.ts';
import { check } from '../../support/property.ts';
import { Journey } from './journey.ts';

const minutesOf = (journey: Journey, untilDeparture: boolean) =>
  journey.diary({ untilDeparture }).stays.map(({ startMs, endMs }) => Math.round((endMs - startMs) / 60_000));

test('a ride through a tunnel is a stay only with --until-departure', () => {
  const journey = new Journey().move(5, 15).gap(8, 7200).move(5, 15);
  expect([minutesOf(journey, false), minutesOf(journey, true)]).toEqual([[], [8]]);
});

test('--until-departure drops a stay that a gap ends, but not the last', () => {
  const journey = new Journey().stay(10).gap(180, 9000).stay(20);
  expect([minutesOf(journey, false), minutesOf(journey, true)]).toEqual([[10, 20], [20]]);
});

test('the quick test of nearness agrees with the distance, anywhere on earth', () => {
  const between = (min: number, max: number) => fc.double({ min, max, noNaN: true });
  const step = fc.integer({ min: -1000, max: 1000 }).map((units) => units / 1e5);
  check(
    fc.property(
      between(-89.9, 89.9),
      between(-179.9, 179.9),
      step,
      step,
      fc.constantFrom(0.999_999, 1.000_001, 2),
      (lat, lon, north, east, share) => {
        const fixes = {
          timeMs: new Float64Array(2),
          lat: Float64Array.of(lat, lat + north),
          lon: Float64Array.of(lon, lon + east),
        };
        const metres = metresApart(fixes, 0, 1);
        expect(areWithin(fixes, 0, 1, share * metres)).toBe(metres < share * metres);
      },
    ),
  );
});
