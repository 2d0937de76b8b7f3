import type { Random, Range } from '../../core/random.ts';
import { barePoint, distanceM, type Point, pointBetween } from '../city/plane.ts';
import type { Platform } from '../city/railway.ts';
import { type Junction, type Road, roadBetween } from '../city/streets.ts';
import type { Itinerary } from './itinerary.ts';
import { travel, type Waypoint } from './kinematics.ts';
import type { Habits } from './student.ts';

export interface Traveller {
  readonly itinerary: Itinerary;
  readonly habits: Habits;
  readonly random: Random;
}

const CRUISE_MPS: Record<'bus' | 'car', Record<Road, number>> = {
  bus: { street: 8, avenue: 12, expressway: 16 },
  car: { street: 9, avenue: 15.5, expressway: 23 },
};
const RED_LIGHT_CHANCE = 0.45;
const RED_LIGHT_S: Range = [8, 70];
const BUS_STOP_CHANCE = 0.5;
const BUS_DWELL_S: Range = [10, 40];
const TRAIN_DWELL_S: Range = [25, 45];

function redLightS(junction: Junction, random: Random): number {
  return junction.hasLights && random.chance(RED_LIGHT_CHANCE) ? random.within(RED_LIGHT_S) : 0;
}

/** Walks or cycles through the junctions, then on to the end point. */
export function goOwnPace(traveller: Traveller, mode: 'walk' | 'bike', path: readonly Junction[], end: Point): void {
  const { itinerary, habits, random } = traveller;
  const paceMps = mode === 'walk' ? habits.walkMps : habits.bikeMps;
  const route = path.map((point) => ({
    point: barePoint(point),
    cruiseMps: paceMps * random.between(0.85, 1.15),
    haltS: redLightS(point, random),
  }));
  route.push({ point: barePoint(end), cruiseMps: paceMps, haltS: 0 });
  travel(itinerary, mode, route);
}

/** Rides from the first junction of the path to its last. */
export function rideRoad({ itinerary, random }: Traveller, mode: 'bus' | 'car', path: readonly Junction[]): void {
  const trafficFactor = random.between(0.7, 1.1);
  const route: Waypoint[] = [];
  for (let i = 1; i < path.length; i++) {
    const from = path[i - 1];
    const to = path[i];
    const cruiseMps = CRUISE_MPS[mode][roadBetween(from, to)] * trafficFactor * random.between(0.88, 1.12);
    if (mode === 'bus' && random.chance(BUS_STOP_CHANCE)) {
      route.push({ point: pointBetween(from, to, 0.5), cruiseMps, haltS: random.within(BUS_DWELL_S) });
    }
    route.push({ point: barePoint(to), cruiseMps, haltS: i < path.length - 1 ? redLightS(to, random) : 0 });
  }
  travel(itinerary, mode, route);
}

/** Waits for the train, and rides it along platforms of one line. */
export function rideTrain({ itinerary, random }: Traveller, stops: readonly Platform[]): void {
  if (stops.length < 2) return;
  itinerary.halt('stay', random.between(20, 300));
  const route = stops.slice(1).map((stop, i) => ({
    point: barePoint(stop),
    cruiseMps: (distanceM(stops[i], stop) > 1500 ? 21.5 : 17.5) * random.between(0.9, 1.05),
    haltS: i < stops.length - 2 ? random.within(TRAIN_DWELL_S) : 0,
  }));
  travel(itinerary, 'rail', route);
}
