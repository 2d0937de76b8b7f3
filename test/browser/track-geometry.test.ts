import fc from 'fast-check';
import { expect, test } from 'vitest';
import { trackBounds, trackLine } from '../../web/map/track-geometry.ts';

function track(lon: number[], afterGap = lon.map(() => false)) {
  const zeros = lon.map(() => 0);
  const activityPoint = lon.map(() => false);
  return {
    lon,
    lat: zeros,
    timeMs: zeros,
    speedStep: zeros,
    speedDistance: zeros,
    mode: zeros,
    activityPoint,
    afterGap,
  };
}

const lines = (points: ReturnType<typeof track>) =>
  trackLine(points).coordinates.map((line) => line.map(([lon]) => lon));

test('tracks of no point and of one point have no line', () => {
  expect([lines(track([])), lines(track([5]))]).toEqual([[], []]);
  expect([trackBounds(track([])), trackBounds(track([5]))]).toEqual([null, [5, 0, 5, 0]]);
});

test('the line is broken at a gap', () => {
  expect(lines(track([1, 2, 3, 4, 5], [false, false, false, true, false]))).toEqual([
    [1, 2, 3],
    [4, 5],
  ]);
});

test('bounds take the narrow way round', () => {
  expect(trackBounds(track([179, -179]))).toEqual([179, 0, 181, 0]);
  expect(trackBounds(track([-1, 1]))).toEqual([-1, 0, 1, 0]);
  expect(trackBounds(track([-122.1, -122.3]))).toEqual([-122.3, 0, -122.1, 0]);
});

test('every step outside a gap is drawn once, and never the long way round the world', () => {
  const row = fc.record({ lon: fc.integer({ min: -180, max: 180 }), gap: fc.boolean() });
  fc.assert(
    fc.property(fc.array(row), (rows) => {
      const points = track(
        rows.map(({ lon }) => lon),
        rows.map(({ gap }) => gap),
      );
      const steps = lines(points).flatMap((lons) => lons.slice(1).map((lon, index) => lon - lons[index]));
      expect(steps).toHaveLength(rows.slice(1).filter(({ gap }) => !gap).length);
      expect(steps.filter((step) => Math.abs(step) > 180)).toEqual([]);
    }),
    { seed: 1 },
  );
});
