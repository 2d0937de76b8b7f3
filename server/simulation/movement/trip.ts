import { getCity, type Place } from '../city/city.ts';
import { distanceM, type Point } from '../city/plane.ts';
import type { Platform } from '../city/railway.ts';
import type { Junction, Streets } from '../city/streets.ts';
import type { TravelMode } from './kinematics.ts';
import { goOwnPace, rideRoad, rideTrain, type Traveller } from './legs.ts';

const LONGEST_STATION_WALK_M = 900;
const SHORTEST_BUS_RIDE_BLOCKS = 2;
const LONGEST_BUS_RIDE_BLOCKS = 45;

type Network = keyof Streets['routers'];
type PathFinder = (network: Network) => Junction[];

/** Always searches towards `shared`, a junction that many trips use, because searches are kept per destination. */
function pathFinder(own: Junction, shared: Junction, isTowardsShared: boolean): PathFinder {
  return (network) => {
    const path = getCity().streets.routers[network].path(own, shared);
    return isTowardsShared ? path : path.reverse();
  };
}

function goByBus(traveller: Traveller, findPath: PathFinder, end: Point): void {
  const { itinerary, random } = traveller;
  const path = findPath('bus');
  const board = path.findIndex((junction, i) => i > 0 && junction.road === 'avenue');
  const alight = path.findLastIndex((junction) => junction.road === 'avenue');
  if (board < 0 || alight - board < SHORTEST_BUS_RIDE_BLOCKS) {
    goOwnPace(traveller, 'walk', findPath('foot'), end);
    return;
  }
  goOwnPace(traveller, 'walk', path.slice(0, board), path[board]);
  const changes = alight - board > LONGEST_BUS_RIDE_BLOCKS ? [(board + alight) >> 1] : [];
  let from = board;
  for (const to of [...changes, alight]) {
    itinerary.halt('stay', random.between(30, 540));
    rideRoad(traveller, 'bus', path.slice(from, to + 1));
    from = to;
  }
  goOwnPace(traveller, 'walk', path.slice(alight + 1), end);
}

function goByCar(traveller: Traveller, findPath: PathFinder, end: Point): void {
  const path = findPath('car');
  goOwnPace(traveller, 'walk', [], path[0]);
  traveller.itinerary.halt('stay', traveller.random.between(15, 120));
  rideRoad(traveller, 'car', path);
  goOwnPace(traveller, 'walk', [], end);
}

function goBetweenDoorAndStation(traveller: Traveller, place: Place, isToStation: boolean): void {
  const findPath = pathFinder(place.junction, place.platform.junction, isToStation);
  const end = isToStation ? place.platform : place;
  if (distanceM(place, place.platform) > LONGEST_STATION_WALK_M) goByBus(traveller, findPath, end);
  else goOwnPace(traveller, 'walk', findPath('foot'), end);
}

function goByRail(traveller: Traveller, from: Place, to: Place): void {
  goBetweenDoorAndStation(traveller, from, true);
  let stops: Platform[] = [];
  for (const platform of getCity().railway.router.path(from.platform, to.platform)) {
    if (stops.length > 0 && platform.line !== stops[0].line) {
      rideTrain(traveller, stops);
      // The corridor between the two lines.
      goOwnPace(traveller, 'walk', [], { x: platform.x + 45, y: platform.y + 30 });
      goOwnPace(traveller, 'walk', [], platform);
      stops = [];
    }
    stops.push(platform);
  }
  rideTrain(traveller, stops);
  goBetweenDoorAndStation(traveller, to, false);
}

/** Adds a door-to-door trip, with its access and egress walks and its waits. */
export function makeTrip(traveller: Traveller, mode: TravelMode, from: Place, to: Place, isHomeward: boolean): void {
  const findPath = isHomeward
    ? pathFinder(to.junction, from.junction, false)
    : pathFinder(from.junction, to.junction, true);
  if (mode === 'rail') goByRail(traveller, from, to);
  else if (mode === 'bus') goByBus(traveller, findPath, to);
  else if (mode === 'car') goByCar(traveller, findPath, to);
  else goOwnPace(traveller, mode, findPath('foot'), to);
}
