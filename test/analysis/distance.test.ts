import { distance } from '@turf/turf';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { centralAngle, cosineOfLatitude } from '../../server/analysis/distance.ts';
import { check } from '../support/property.ts';

function angle(lat1: number, lon1: number, lat2: number, lon2: number) {
  return centralAngle(lat1, lon1, lat2, lon2, cosineOfLatitude(lat1) * cosineOfLatitude(lat2));
}

const degrees = (limit: number) => fc.integer({ min: -limit * 1e6, max: limit * 1e6 }).map((micro) => micro / 1e6);

test.each([0.001, 0.5, 30])('agrees with Turf to a micrometre, up to %d degrees apart', (reach) => {
  const property = fc.property(degrees(59), degrees(180), degrees(reach), degrees(reach), (lat, lon, north, east) => {
    const expected = distance([lon, lat], [lon + east, lat + north], { units: 'radians' });
    expect(Math.abs(angle(lat, lon, lat + north, lon + east) - expected) * 6_367_000).toBeLessThan(1e-6);
  });
  check(property, 500);
});

test('is right across the antimeridian, over a pole and between antipodes', () => {
  expect(angle(10, 179.999, 10, -179.999)).toBeCloseTo(angle(10, -0.001, 10, 0.001), 12);
  expect(angle(89, 0, 89, 180)).toBeCloseTo(Math.PI / 90, 12);
  check(fc.property(degrees(90), (lat) => void expect(angle(lat, 20, -lat, -160)).toBeCloseTo(Math.PI, 6)));
});
