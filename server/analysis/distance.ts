export const RADIANS_PER_DEGREE = Math.PI / 180;

/** Up to here, three terms of the series for sine and arcsine are exact in double precision. About 25 km. */
const SMALL_HALF_ANGLE = 0.002;

function sine(angle: number): number {
  if (Math.abs(angle) > SMALL_HALF_ANGLE) return Math.sin(angle);
  const square = angle * angle;
  return angle - angle * square * (1 / 6 - square * (1 / 120));
}

function arcsine(value: number): number {
  if (value > SMALL_HALF_ANGLE) return Math.asin(Math.min(value, 1));
  const square = value * value;
  return value + value * square * (1 / 6 + square * (3 / 40));
}

const ANCHORS_PER_DEGREE = 8;
const ANCHOR_ANGLES = Float64Array.from(
  { length: 90 * ANCHORS_PER_DEGREE + 1 },
  (_, step) => (step / ANCHORS_PER_DEGREE) * RADIANS_PER_DEGREE,
);
const ANCHOR_COSINES = ANCHOR_ANGLES.map(Math.cos);
const ANCHOR_SINES = ANCHOR_ANGLES.map(Math.sin);

/** As exact as `Math.cos`, which is a slow call: a short series goes the rest of the way from the nearest anchor. */
export function cosineOfLatitude(degrees: number): number {
  const size = Math.abs(degrees);
  const anchor = (size * ANCHORS_PER_DEGREE + 0.5) | 0;
  const rest = size * RADIANS_PER_DEGREE - ANCHOR_ANGLES[anchor];
  const square = rest * rest;
  const fall = ANCHOR_COSINES[anchor] * square * (1 / 2 - square * (1 / 24));
  return ANCHOR_COSINES[anchor] - (fall + ANCHOR_SINES[anchor] * (rest - rest * square * (1 / 6 - square * (1 / 120))));
}

/**
 * The Haversine angle in radians between two positions in degrees; multiply by a radius for a distance.
 * `cosines` is the product of the two latitudes' cosines, which a loop over a track can carry along.
 * Turf's `distance` is the check on this in the tests, and allocates too much for the hot loop.
 */
export function centralAngle(lat1: number, lon1: number, lat2: number, lon2: number, cosines: number): number {
  const latSine = sine((lat2 * RADIANS_PER_DEGREE - lat1 * RADIANS_PER_DEGREE) / 2);
  const lonSine = sine((lon2 * RADIANS_PER_DEGREE - lon1 * RADIANS_PER_DEGREE) / 2);
  return 2 * arcsine(Math.sqrt(latSine * latSine + cosines * (lonSine * lonSine)));
}

/** The earth's mean radius, as Turf has it. The rule method has its own. */
const EARTH_RADIUS_M = 6_371_008.8;

/** Along a meridian, to the metre. */
export const METRES_PER_DEGREE = Math.round(EARTH_RADIUS_M * RADIANS_PER_DEGREE);

export function metresBetween(lat1: number, lon1: number, lat2: number, lon2: number): number {
  return EARTH_RADIUS_M * centralAngle(lat1, lon1, lat2, lon2, cosineOfLatitude(lat1) * cosineOfLatitude(lat2));
}

/** A longitude, or a difference of two, brought into -180 to 180 degrees. */
export function wrapLongitude(degrees: number): number {
  return Math.abs(degrees) <= 180 ? degrees : degrees - 360 * Math.round(degrees / 360);
}
