/** A user's zones, from GeoJSON polygons. Turf is large, so this module is loaded only when there are some. */
import { bbox, booleanPointInPolygon, centerOfMass } from '@turf/turf';
import type { Feature, MultiPolygon, Polygon } from 'geojson';
import { z } from 'zod';
import type { Position } from '../analysis/diary/diary.ts';
import type { Zone, Zoning } from '../analysis/study/flows.ts';
import { UserError } from '../core/errors.ts';
import { quoted } from '../core/wording.ts';
import { decodeText } from './cells/text.ts';

const DEGREES = 'must be longitude and latitude in degrees (WGS 84)';
const position = z.tuple(
  [z.number().min(-360, DEGREES).max(360, DEGREES), z.number().min(-90, DEGREES).max(90, DEGREES)],
  z.number(),
);
const ring = z
  .array(position)
  .min(3)
  .transform((corners) => (corners[0].join() === corners.at(-1)?.join() ? corners : [...corners, corners[0]]));
const polygon = z.array(ring).min(1);
const zone = z.object({
  type: z.literal('Feature'),
  id: z.union([z.string(), z.number()]).optional(),
  properties: z.record(z.string(), z.unknown()).nullable().default(null),
  geometry: z.discriminatedUnion('type', [
    z.object({ type: z.literal('Polygon'), coordinates: polygon }),
    z.object({ type: z.literal('MultiPolygon'), coordinates: z.array(polygon).min(1) }),
  ]),
});
const zones = z.object({ features: z.array(zone).min(1) });

function refusal(cause: string): UserError {
  return new UserError('bad-input', `The zones must be a GeoJSON FeatureCollection of polygons: ${cause}.`);
}

function parseFeatures(bytes: Uint8Array): Feature<Polygon | MultiPolygon>[] {
  let json: unknown;
  try {
    json = JSON.parse(decodeText(bytes).replace(/^\ufeff/, ''));
  } catch {
    throw refusal('the file is not JSON');
  }
  const { data, error } = zones.safeParse(json);
  if (error !== undefined) throw refusal(`${error.issues[0].path.join('.') || 'the file'}: ${error.issues[0].message}`);
  return data.features;
}

function nameOf({ id, properties }: Feature, index: number, property: string | undefined): string {
  const propertyOf = (key: string): unknown =>
    Object.entries(properties ?? {}).find(([name]) => name.toLowerCase() === key.toLowerCase())?.[1];
  const name =
    property === undefined
      ? (propertyOf('name') ?? propertyOf('zone') ?? propertyOf('id') ?? id ?? index + 1)
      : propertyOf(property);
  if (typeof name === 'string' || typeof name === 'number') return String(name);
  throw refusal(`zone ${index + 1} has no text or number in ${quoted(property ?? 'name')}`);
}

/** A position belongs to the first zone that holds it. Zones of one name count as one. */
export function zoningOf(geoJson: Uint8Array, nameProperty?: string): Zoning {
  const named = new Map<string, Zone>();
  const areas = parseFeatures(geoJson).map((feature, index) => {
    const name = nameOf(feature, index, nameProperty);
    const [lon, lat] = centerOfMass(feature).geometry.coordinates;
    if (!named.has(name)) named.set(name, { name, lat, lon });
    return { feature, box: bbox(feature), zone: named.get(name) };
  });
  return ({ lat, lon }: Position): Zone | undefined =>
    areas.find(({ feature, box }) => {
      // A zone that crosses the antimeridian may be drawn with longitudes beyond 180.
      const east = lon < box[0] ? lon + 360 : lon > box[2] ? lon - 360 : lon;
      const isInBox = east >= box[0] && east <= box[2] && lat >= box[1] && lat <= box[3];
      return isInBox && booleanPointInPolygon([east, lat], feature);
    })?.zone;
}
