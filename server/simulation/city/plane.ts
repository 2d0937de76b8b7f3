/** Metres east and north of the island's middle. This close to the equator a flat map is within 0.1%. */
export interface Point {
  readonly x: number;
  readonly y: number;
}

const ORIGIN_LAT = 1.35;
const ORIGIN_LON = 103.82;
const METRES_PER_DEGREE = 111_170;

export function latitudeOf(y: number): number {
  return ORIGIN_LAT + y / METRES_PER_DEGREE;
}

export function longitudeOf(x: number): number {
  return ORIGIN_LON + x / METRES_PER_DEGREE;
}

/** Reads `lat,lon lat,lon ...`. */
export function parsePoints(text: string): Point[] {
  return text
    .trim()
    .split(/\s+/)
    .map((pair) => {
      const [lat, lon] = pair.split(',').map(Number);
      return { x: (lon - ORIGIN_LON) * METRES_PER_DEGREE, y: (lat - ORIGIN_LAT) * METRES_PER_DEGREE };
    });
}

/** Copies just the coordinates. Hot code that meets one object shape runs much faster than code that meets many. */
export function barePoint({ x, y }: Point): Point {
  return { x, y };
}

export function distanceM(from: Point, to: Point): number {
  const eastM = to.x - from.x;
  const northM = to.y - from.y;
  return Math.sqrt(eastM * eastM + northM * northM);
}

export function pointBetween(from: Point, to: Point, fraction: number): Point {
  return { x: from.x + (to.x - from.x) * fraction, y: from.y + (to.y - from.y) * fraction };
}

export function nearest<T extends Point>(candidates: readonly T[], target: Point): T {
  let best = candidates[0];
  let bestM = Number.POSITIVE_INFINITY;
  for (const candidate of candidates) {
    const metres = distanceM(candidate, target);
    if (metres < bestM) {
      best = candidate;
      bestM = metres;
    }
  }
  return best;
}

/** Rounds a line's corners by cutting them twice, and keeps its ends. */
export function roundCorners(line: readonly Point[]): Point[] {
  const cut = (points: readonly Point[]): Point[] => [
    points[0],
    ...points.slice(1).flatMap((to, i) => [pointBetween(points[i], to, 0.25), pointBetween(points[i], to, 0.75)]),
    points[points.length - 1],
  ];
  return cut(cut(line));
}
