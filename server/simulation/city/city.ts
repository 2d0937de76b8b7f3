import { Random, STREAM } from '../../core/random.ts';
import { isOnLand } from './land.ts';
import { distanceM, nearest, type Point, parsePoints } from './plane.ts';
import { buildRailway, type Platform, type Railway } from './railway.ts';
import { ATTRACTIONS, TOWN_CENTRES } from './singapore.ts';
import { buildStreets, type Junction, type Streets } from './streets.ts';

/** A door, with its ways into the two networks. */
export interface Place extends Point {
  readonly junction: Junction;
  readonly platform: Platform;
}

export interface Town extends Point {
  /** Junctions with land all round, on which to put a door. */
  readonly plots: readonly Junction[];
  readonly schools: readonly Place[];
  /** The mall, the library, the pool, the tuition centre. */
  readonly venues: readonly Place[];
}

export interface City {
  readonly streets: Streets;
  readonly railway: Railway;
  readonly towns: readonly Town[];
  readonly attractions: readonly Place[];
}

const TOWN_RADIUS_M = 1400;
const MAX_SETBACK_M = 110;
const SCHOOLS_PER_TOWN = 3;
const VENUES_PER_TOWN = 3;

export function placeOn(junction: Junction, railway: Railway, random: Random): Place {
  const bearing = random.between(0, 2 * Math.PI);
  const setbackM = random.between(30, MAX_SETBACK_M);
  return {
    x: junction.x + setbackM * Math.sin(bearing),
    y: junction.y + setbackM * Math.cos(bearing),
    junction,
    platform: nearest(railway.platforms, junction),
  };
}

function plotsAround(centre: Point, streets: Streets): Junction[] {
  const offsetsM = [-MAX_SETBACK_M, MAX_SETBACK_M];
  return streets.junctions.filter(
    (junction) =>
      distanceM(junction, centre) < TOWN_RADIUS_M &&
      offsetsM.every((eastM) =>
        offsetsM.every((northM) => isOnLand({ x: junction.x + eastM, y: junction.y + northM })),
      ),
  );
}

function buildCity(): City {
  const random = new Random(STREAM.city);
  const streets = buildStreets(random);
  const railway = buildRailway(streets.junctions);
  const towns = parsePoints(Object.values(TOWN_CENTRES).join(' ')).map((centre) => {
    const plots = plotsAround(centre, streets);
    const scatter = (length: number): Place[] =>
      Array.from({ length }, () => placeOn(random.pick(plots), railway, random));
    const mall = placeOn(nearest(plots, centre), railway, random);
    return {
      x: centre.x,
      y: centre.y,
      plots,
      schools: scatter(SCHOOLS_PER_TOWN),
      venues: [mall, ...scatter(VENUES_PER_TOWN - 1)],
    };
  });
  const attractions = parsePoints(ATTRACTIONS).map((point) =>
    placeOn(nearest(plotsAround(point, streets), point), railway, random),
  );
  return { streets, railway, towns, attractions };
}

let city: City | undefined;

/** The city is the same for every seed, and is built on first use. */
export function getCity(): City {
  city ??= buildCity();
  return city;
}
