/** Geometries of exports, as GeoJSON and as well-known text (WKT). */
import type { LineString, MultiLineString, Point } from 'geojson';

export type LonLat = [lon: number, lat: number];

function withoutRepeats(line: readonly LonLat[]): LonLat[] {
  return line.filter(([lon, lat], index) => index === 0 || lon !== line[index - 1][0] || lat !== line[index - 1][1]);
}

/** Each step goes the shorter way round. */
function splitAtAntimeridian(line: readonly LonLat[]): LonLat[][] {
  const parts = [[line[0]]];
  for (let index = 1; index < line.length; index++) {
    const [fromLon, fromLat] = line[index - 1];
    const [toLon, toLat] = line[index];
    if (Math.abs(toLon - fromLon) > 180) {
      const edge = 180 * Math.sign(fromLon);
      const [before, after] = [Math.abs(edge - fromLon), Math.abs(edge + toLon)];
      const lat =
        before > 0 && after === 0 ? toLat : fromLat + (toLat - fromLat) * (before && before / (before + after));
      parts[parts.length - 1].push([edge, lat]);
      parts.push([[-edge, lat]]);
    }
    parts[parts.length - 1].push(line[index]);
  }
  return parts;
}

/** A valid geometry through one position or more, cut at the antimeridian as RFC 7946 asks. */
export function lineGeometry(line: readonly LonLat[]): Point | LineString | MultiLineString {
  const parts = splitAtAntimeridian(line)
    .map(withoutRepeats)
    .filter((part) => part.length > 1);
  if (parts.length === 0) return { type: 'Point', coordinates: line[0] };
  return parts.length === 1
    ? { type: 'LineString', coordinates: parts[0] }
    : { type: 'MultiLineString', coordinates: parts };
}

export function pointWkt([lon, lat]: LonLat): string {
  return `POINT (${lon} ${lat})`;
}

export function multiPointWkt(points: readonly LonLat[]): string {
  return `MULTIPOINT (${points.map(([lon, lat]) => `(${lon} ${lat})`).join(', ')})`;
}

/** One line through two distinct positions or more. Across the antimeridian, its longitudes go on past ±180°. */
export function unbrokenLineWkt(line: readonly LonLat[]): string {
  let lastLon = line[0][0];
  const pairs = withoutRepeats(line).map(([lon, lat]) => {
    lastLon = lon + 360 * Math.round((lastLon - lon) / 360);
    return `${lastLon} ${lat}`;
  });
  return `LINESTRING (${pairs.join(', ')})`;
}
