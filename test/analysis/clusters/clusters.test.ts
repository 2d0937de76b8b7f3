import fc from 'fast-check';
import { expect, test } from 'vitest';
import { clusterRows } from '../../../server/analysis/clusters/k-means.ts';
import { Sample } from '../../../server/analysis/clusters/sample.ts';
import { silhouetteOf } from '../../../server/analysis/clusters/silhouette.ts';
import { clusterSpeeds } from '../../../server/analysis/clusters/speed-clusters.ts';
import { clusterStaticPoints } from '../../../server/analysis/clusters/static-clusters.ts';
import { Random } from '../../../server/core/random.ts';
import { check, cutAt } from '../../support/property.ts';

test('the silhouette is the one worked out on paper', () => {
  expect(silhouetteOf([[0], [2], [10], [14], [30]], [0, 0, 1, 1, 2], 3)).toBeCloseTo(
    (10 / 12 + 8 / 10 + 5 / 9 + 9 / 13 + 0) / 5,
    12,
  );
});

test('any rows, however alike, fall into at most k clusters, the same each time', () => {
  const rows = fc.array(fc.tuple(fc.nat(3), fc.nat(2)), { maxLength: 30 });
  check(
    fc.property(rows, fc.integer({ min: 1, max: 9 }), fc.nat(), (given, k, seed) => {
      const clustering = clusterRows(given, k, seed);
      expect(clustering.members.flat().sort((a, b) => a - b)).toEqual([...given.keys()]);
      expect(clustering.members.length).toBeLessThanOrEqual(k);
      expect(Math.abs(clustering.silhouette ?? 0)).toBeLessThanOrEqual(1);
      expect(clusterRows(given, k, seed)).toEqual(clustering);
    }),
  );
});

test('samples of the parts merge into the sample of the whole', () => {
  const sampleOf = (items: { key: number }[]) => {
    const sample = new Sample(4);
    for (const item of items) sample.add(item);
    return sample.items();
  };
  check(
    fc.property(fc.uniqueArray(fc.nat(), { size: 'medium' }), fc.array(fc.nat()), (keys, cuts) => {
      const items = keys.map((key) => ({ key }));
      expect(sampleOf(cutAt(items, cuts).flatMap(sampleOf))).toEqual(
        items.toSorted((a, b) => a.key - b.key).slice(0, 4),
      );
    }),
  );
});

test('speeds fall into walking and transit, and a feature of noise lowers the silhouette', () => {
  const random = new Random(1);
  const points = Array.from({ length: 200 }, (_, point) => ({
    speed_step: point < 150 ? random.between(1.6, 2) : 0,
    speed_distance: point < 150 ? random.between(1, 1.6) : random.between(9, 11),
    acceleration: random.normal() / 10,
    isWalking: point < 140,
  }));
  const task = { points, features: ['speed_step', 'speed_distance'] as const, isStandardised: true, k: 2, seed: 1 };
  const plain = clusterSpeeds(task);
  expect(plain).toMatchObject({
    agreement: 0.95,
    clusters: [
      { points: 150, walkingShare: 140 / 150, centroid: { speed_step: expect.closeTo(1.8, 1) } },
      { points: 50, walkingShare: 0, centroid: { speed_distance: expect.closeTo(10, 0) } },
    ],
  });
  expect(plain.silhouette).toBeGreaterThan(0.85);
  expect(clusterSpeeds({ ...task, features: [...task.features, 'acceleration'] }).silhouette).toBeLessThan(0.7);
});

test('finds three places, one astride the antimeridian, and compares them with the activity points', () => {
  const places = [
    { lat: -16.8, lon: 179.9999 },
    { lat: -16.8, lon: -179.9999 },
    { lat: -16.82, lon: 179.98 },
    { lat: -16.78, lon: -179.98 },
  ];
  const points = Array.from({ length: 40 }, (_, point) => ({ ...places[point % 4], timeMs: point }));
  const task = { points, activityPoints: [places[0], { lat: -17, lon: 179 }], nearM: 300, withTime: false, seed: 1 };
  const found = clusterStaticPoints({ ...task, k: 3 });
  expect(found).toMatchObject({ activityPoints: 2, activityPointsNearCentroid: 1, centroidsNearActivityPoint: 1 });
  expect(found.clusters[0]).toMatchObject({ points: 20, lat: -16.8, radiusM: 11, nearestActivityPointM: 11 });
  expect(clusterStaticPoints(task)).toMatchObject({ silhouette: 1, clusters: { length: 4 } });
});

test('with time, two visits to one place come apart', () => {
  const visits = [0, 0.01, 0].flatMap((lat, visit) =>
    [0, 1, 2].map((minute) => ({ lat, lon: 9, timeMs: 1e7 * visit + minute })),
  );
  const task = { points: visits, activityPoints: [], nearM: 300, k: 3, seed: 1 };
  expect(clusterStaticPoints({ ...task, withTime: false }).clusters.map(({ points }) => points)).toEqual([6, 3]);
  expect(clusterStaticPoints({ ...task, withTime: true }).clusters.map(({ points }) => points)).toEqual([3, 3, 3]);
});
