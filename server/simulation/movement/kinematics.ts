import { distanceM, type Point, pointBetween } from '../city/plane.ts';
import type { Itinerary, TrueMode } from './itinerary.ts';

export interface Waypoint {
  readonly point: Point;
  /** The speed aimed for on the way to the point. */
  readonly cruiseMps: number;
  /** How long to stand at the point; 0 passes through. */
  readonly haltS: number;
}

export type TravelMode = Exclude<TrueMode, 'stay'>;

const ACCELERATION_MPS2: Record<TravelMode, number> = { walk: 1, bike: 0.6, bus: 0.9, car: 1.6, rail: 0.9 };
const RIGHT_ANGLE_MPS: Record<TravelMode, number> = { walk: 3, bike: 2.5, bus: 4, car: 5, rail: 14 };

function cornerLimitMps(mode: TravelMode, before: Point, corner: Point, after: Point): number {
  const dot = (corner.x - before.x) * (after.x - corner.x) + (corner.y - before.y) * (after.y - corner.y);
  const cosine = dot / (distanceM(before, corner) * distanceM(corner, after) || 1);
  return RIGHT_ANGLE_MPS[mode] / Math.sqrt(Math.max(1 - cosine, 1e-3));
}

function reachableMps(mode: TravelMode, startMps: number, from: Point, to: Point): number {
  return Math.sqrt(startMps * startMps + 2 * ACCELERATION_MPS2[mode] * distanceM(from, to));
}

/** The speed at the start and at each waypoint: as high as corners, halts and acceleration allow. */
function passingSpeedsMps(mode: TravelMode, start: Point, route: readonly Waypoint[]): number[] {
  const speeds = [0];
  for (let i = 0; i < route.length - 1; i++) {
    const { point, cruiseMps, haltS } = route[i];
    const before = i === 0 ? start : route[i - 1].point;
    const next = route[i + 1];
    const limitMps = haltS > 0 ? 0 : cornerLimitMps(mode, before, point, next.point);
    speeds.push(Math.min(limitMps, cruiseMps, next.cruiseMps, reachableMps(mode, speeds[i], before, point)));
  }
  speeds.push(0);
  for (let i = route.length - 1; i > 0; i--) {
    speeds[i] = Math.min(speeds[i], reachableMps(mode, speeds[i + 1], route[i].point, route[i - 1].point));
  }
  return speeds;
}

/** Follows the route from rest to rest: between waypoints it speeds up, cruises and brakes. */
export function travel(itinerary: Itinerary, mode: TravelMode, route: readonly Waypoint[]): void {
  const speeds = passingSpeedsMps(mode, itinerary.here, route);
  const twiceAcceleration = 2 * ACCELERATION_MPS2[mode];
  for (let i = 0; i < route.length; i++) {
    const { point, cruiseMps, haltS } = route[i];
    const from = itinerary.here;
    const metres = distanceM(from, point);
    const entryMps = speeds[i];
    const exitMps = speeds[i + 1];
    if (metres > 0) {
      const topMps = Math.min(cruiseMps, Math.sqrt((twiceAcceleration * metres + entryMps ** 2 + exitMps ** 2) / 2));
      const speedingUp = (topMps ** 2 - entryMps ** 2) / twiceAcceleration / metres;
      const braking = (topMps ** 2 - exitMps ** 2) / twiceAcceleration / metres;
      if (speedingUp > 0) itinerary.move(mode, pointBetween(from, point, speedingUp), entryMps, topMps);
      itinerary.move(mode, pointBetween(from, point, 1 - braking), topMps, topMps);
      if (braking > 0) itinerary.move(mode, point, topMps, exitMps);
    }
    itinerary.halt(mode, haltS);
  }
}
