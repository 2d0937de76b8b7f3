import type { FeatureCollection, MultiLineString, Point, Position } from 'geojson';
import { type Mode, modeOf } from '../modes.ts';
import type { TrackPoints } from '../types.ts';

/** The same meridian as `lon`, written so that it lies within 180° of `nearLon`. */
export function unwrapLon(lon: number, nearLon: number): number {
  return lon + 360 * Math.round((nearLon - lon) / 360);
}

/** `index` is the point's place in the columns. */
export function pointFeatures(
  points: TrackPoints,
): FeatureCollection<Point, { index: number; mode: Mode; activityPoint: boolean }> {
  return {
    type: 'FeatureCollection',
    features: points.lon.map((lon, index) => ({
      type: 'Feature',
      geometry: { type: 'Point', coordinates: [lon, points.lat[index]] },
      properties: { index, mode: modeOf(points.mode[index]), activityPoint: points.activityPoint[index] },
    })),
  };
}

/** The track, broken at gaps. It has no mode: rows between two points may have been dropped, in any mode. */
export function trackLine({ lon, lat, afterGap }: TrackPoints): MultiLineString {
  const lines: Position[][] = [];
  let line: Position[] | null = null;
  for (let index = 1; index < lon.length; index++) {
    if (afterGap[index]) {
      line = null;
      continue;
    }
    if (line === null) {
      line = [[lon[index - 1], lat[index - 1]]];
      lines.push(line);
    }
    const endLon = unwrapLon(lon[index], lon[index - 1]);
    line.push([endLon, lat[index]]);
    // A step across ±180° ends just past it, and the next line starts on the other side.
    if (endLon !== lon[index]) line = null;
  }
  return { type: 'MultiLineString', coordinates: lines };
}

/** West, south, east, north. East exceeds 180° where the narrower way round crosses the antimeridian. */
export function trackBounds({ lon, lat }: TrackPoints): [number, number, number, number] | null {
  if (lon.length === 0) return null;
  const aroundGreenwich = extent(lon);
  const aroundAntimeridian = extent(lon.map((value) => (value < 0 ? value + 360 : value)));
  const crosses = aroundGreenwich.span > 180 && aroundAntimeridian.span < aroundGreenwich.span;
  const { min: west, max: east } = crosses ? aroundAntimeridian : aroundGreenwich;
  const { min: south, max: north } = extent(lat);
  return [west, south, east, north];
}

function extent(values: readonly number[]): { min: number; max: number; span: number } {
  const min = values.reduce((least, value) => Math.min(least, value));
  const max = values.reduce((most, value) => Math.max(most, value));
  return { min, max, span: max - min };
}
