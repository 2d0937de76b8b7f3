import fc from 'fast-check';
import { expect, test } from 'vitest';
import { GEOJSON } from '../../../server/formats/output/geojson.ts';
import { cutAt } from '../../support/property.ts';
import { anyRows, typedValues, written } from './written.ts';

test('any rows, wherever they are cut, read back as features with typed properties', () =>
  fc.assert(
    fc.asyncProperty(anyRows, fc.array(fc.nat()), async (rows, cuts) => {
      expect(JSON.parse(String(await written(GEOJSON, cutAt(rows, cuts))))).toEqual({
        type: 'FeatureCollection',
        features: rows.map((row) => ({
          type: 'Feature',
          properties: { ...typedValues(row), time: new Date(row.time).toISOString() },
          geometry: row.lat === null || row.lon === null ? null : { type: 'Point', coordinates: [row.lon, row.lat] },
        })),
      });
    }),
    { seed: 2016, examples: [[[], []]] },
  ));
