import fc from 'fast-check';
import { expect, test } from 'vitest';
import { boundsOf } from '../../web/map/geometry.ts';
import { type Episode, episodeAt, type Look, type Points, type ShownTrack } from '../../web/participant/shown-track.ts';
import { lineFeatures, positionAt, stretchesOf } from '../../web/participant/track-geometry.ts';

const DIARY: Look = { table: 'diary', smoothing: 'after' };

/** Points on the equator, at the times 0, 10, 20 and so on. */
function track(lon: number[], columns: Partial<Points> = {}, episodes: Episode[] = []) {
  const [zeros, nulls, never] = [lon.map(() => 0), lon.map(() => null), lon.map(() => false)];
  const points: Points = {
    lon,
    lat: zeros,
    nth: zeros,
    timeMs: lon.map((_, index) => 10 * index),
    groundSpeed: nulls,
    stepSpeed: nulls,
    smoothed: nulls,
    unsmoothed: nulls,
    isActivityPoint: never,
    isOutlier: never,
    isAfterGap: never,
    ...columns,
  };
  return { points, episodes } as unknown as ShownTrack;
}

const only = (index: number, count: number) => Array.from({ length: count }, (_, other) => other === index);
const lines = (shown: ShownTrack) =>
  lineFeatures(shown.points, stretchesOf(shown, DIARY))
    .features.flatMap(({ geometry }) => geometry.coordinates)
    .map((line) => line.map(([lon]) => lon));

test('tracks of no point and of one point have no line', () => {
  expect([lines(track([])), lines(track([5]))]).toEqual([[], []]);
  expect([boundsOf(track([]).points), boundsOf(track([5]).points)]).toEqual([null, [5, 0, 5, 0]]);
});

test('bounds take the narrow way round', () => {
  expect(boundsOf(track([179, -179]).points)).toEqual([179, 0, 181, 0]);
  expect(boundsOf(track([-1, 1]).points)).toEqual([-1, 0, 1, 0]);
  expect(boundsOf(track([-122.1, -122.3]).points)).toEqual([-122.3, 0, -122.1, 0]);
});

test('every step outside a gap is drawn once, and never the long way round the world', () => {
  const row = fc.record({ lon: fc.integer({ min: -180, max: 180 }), gap: fc.boolean() });
  fc.assert(
    fc.property(fc.array(row), (rows) => {
      const shown = track(
        rows.map(({ lon }) => lon),
        { isAfterGap: rows.map(({ gap }) => gap) },
      );
      const steps = lines(shown).flatMap((lons) => lons.slice(1).map((lon, index) => lon - lons[index]));
      expect(steps).toHaveLength(rows.slice(1).filter(({ gap }) => !gap).length);
      expect(steps.filter((step) => Math.abs(step) > 180)).toEqual([]);
    }),
    { seed: 1 },
  );
});

test('a leg runs from stay to stay, passes by outliers, and is dotted across a gap', () => {
  const episodes = [
    { id: 'S1', startMs: 0, endMs: 10 },
    { id: 'L1', startMs: 10, endMs: 50, mode: 'bus' },
    { id: 'S2', startMs: 50, endMs: 60 },
  ] as Episode[];
  const shown = track([0, 0, 90, 2, 3, 4, 4], { isOutlier: only(2, 7), isAfterGap: only(4, 7) }, episodes);
  expect(stretchesOf(shown, DIARY)).toEqual([
    { colour: 'bus', leg: 'L1', isGap: false, indexes: [1, 3] },
    { colour: 'bus', leg: 'L1', isGap: true, indexes: [3, 4] },
    { colour: 'bus', leg: 'L1', isGap: false, indexes: [4, 5] },
  ]);
  expect([10, 11, 50, 61].map((timeMs) => episodeAt(episodes, timeMs)?.id)).toEqual(['S1', 'L1', 'S2', undefined]);
  expect([-5, 15, 35, 45, 99].map((timeMs) => positionAt(shown.points, timeMs).lon)).toEqual([0, 0.5, 2, 3.5, 4]);
  expect(positionAt(track([179, -179]).points, 5).lon).toBe(180);
});

test('the rules colour the way to a point, and none to a point that they dropped', () => {
  const shown = track([0, 1, 2, 3, 4], { smoothed: ['dropped', null, 'walking', 'dropped', 'transit'] });
  const transit = { colour: 'transit', indexes: [3, 4] };
  expect(stretchesOf(shown, { ...DIARY, table: 'classified' })).toEqual([
    { colour: 'walking', indexes: [0, 2] },
    transit,
  ]);
  expect(stretchesOf(shown, { ...DIARY, table: 'cleaned' })).toEqual([transit]);
});
