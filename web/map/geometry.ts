/** West, south, east, north. East exceeds 180° where the narrower way round crosses the antimeridian. */
export type Bounds = [number, number, number, number];

/** The same meridian as `lon`, written so that it lies within 180° of `nearLon`. */
export function unwrapLon(lon: number, nearLon: number): number {
  return lon + 360 * Math.round((nearLon - lon) / 360);
}

function extent(values: readonly number[]): { min: number; max: number; span: number } {
  const min = values.reduce((least, value) => Math.min(least, value));
  const max = values.reduce((most, value) => Math.max(most, value));
  return { min, max, span: max - min };
}

export function boundsOf({
  lon,
  lat,
}: {
  readonly lon: readonly number[];
  readonly lat: readonly number[];
}): Bounds | null {
  if (lon.length === 0) return null;
  const aroundGreenwich = extent(lon);
  const aroundAntimeridian = extent(lon.map((value) => (value < 0 ? value + 360 : value)));
  const crosses = aroundGreenwich.span > 180 && aroundAntimeridian.span < aroundGreenwich.span;
  const { min: west, max: east } = crosses ? aroundAntimeridian : aroundGreenwich;
  const { min: south, max: north } = extent(lat);
  return [west, south, east, north];
}
