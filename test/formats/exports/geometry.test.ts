import fc from 'fast-check';
import { expect, test } from 'vitest';
import { type LonLat, lineGeometry, unbrokenLineWkt } from '../../../server/formats/output/geometry.ts';
import { check } from '../../support/property.ts';

const line = (text: string) => text.split(',').map((pair) => pair.trim().split(' ').map(Number) as LonLat);

test('a line drops repeats, and is a point if nothing else is left', () => {
  expect(lineGeometry(line('1 2, 1 2, 3 4, 1 2'))).toEqual({ type: 'LineString', coordinates: line('1 2, 3 4, 1 2') });
  expect(lineGeometry(line('1 2, 1 2'))).toEqual({ type: 'Point', coordinates: [1, 2] });
  expect(lineGeometry(line('180 2, -180 2'))).toEqual({ type: 'Point', coordinates: [180, 2] });
});

test('a line is cut where it crosses the antimeridian, but not where it only touches it', () => {
  expect(lineGeometry(line('179 0, -177 4, 177 6'))).toEqual({
    type: 'MultiLineString',
    coordinates: [line('179 0, 180 1'), line('-180 1, -177 4, -180 5'), line('180 5, 177 6')],
  });
  expect(lineGeometry(line('179 0.1, -180 0.3'))).toEqual({
    type: 'LineString',
    coordinates: line('179 0.1, 180 0.3'),
  });
});

test('any positions give parts of two positions or more, none of which goes round the world', () => {
  const lon = fc.oneof(fc.constantFrom(180, -180, 179.5, -179.5), fc.double({ min: -180, max: 180, noNaN: true }));
  check(
    fc.property(fc.array(fc.tuple(lon, fc.integer({ min: -90, max: 90 })), { minLength: 1 }), (positions) => {
      const { type, coordinates } = lineGeometry(positions);
      if (type === 'Point') return void expect(new Set(positions.map(([, lat]) => lat)).size).toBe(1);
      for (const part of type === 'LineString' ? [coordinates] : coordinates) {
        expect(new Set(part.map(String)).size).toBeGreaterThan(1);
        expect(part.every(([x, y], at) => Math.abs(y) <= 90 && Math.abs(x - (part[at - 1]?.[0] ?? 0)) <= 180)).toBe(
          true,
        );
      }
    }),
  );
});

test('an unbroken line goes on past the antimeridian', () => {
  expect(unbrokenLineWkt(line('179.5 1, 179.5 1, -179.5 2, 179 3'))).toBe('LINESTRING (179.5 1, 180.5 2, 179 3)');
});
