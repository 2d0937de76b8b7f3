import type { Random } from '../../core/random.ts';
import { isOnLand } from './land.ts';
import { distanceM, nearest, type Point, parsePoints, pointBetween, roundCorners } from './plane.ts';
import { connect, type GraphNode, Router } from './router.ts';
import { EXPRESSWAYS } from './singapore.ts';

export type Road = 'street' | 'avenue' | 'expressway';

export interface Junction extends Point, GraphNode<Junction> {
  readonly road: Road;
  readonly hasLights: boolean;
}

export interface Streets {
  /** The junctions that connect to the rest of the island on foot. */
  readonly junctions: readonly Junction[];
  readonly routers: Readonly<Record<'foot' | 'bus' | 'car', Router<Junction>>>;
}

const BLOCK_M = 280;
const COLUMNS = 152;
const ROWS = 94;
const BLOCKS_PER_AVENUE = 3;
const MISSING_STREET_CHANCE = 0.16;
const RAMP_SPACING_M = 1400;

/** The road between two neighbouring junctions is the lesser of their two. A ramp counts as an avenue. */
export function roadBetween(from: Junction, to: Junction): Road {
  if (from.road === to.road) return from.road;
  return from.road === 'street' || to.road === 'street' ? 'street' : 'avenue';
}

/** Bends the grid with slow waves, so that every district has its own bearing and avenues curve. */
function gridPoint(column: number, row: number, jitterM: number, random: Random): Point {
  const x = (column - COLUMNS / 2) * BLOCK_M;
  const y = (row - ROWS / 2) * BLOCK_M + 1500;
  return {
    x: x + 750 * Math.sin(y / 2300 + x / 7000) + 130 * Math.sin(y / 640 + x / 1500) + random.between(-jitterM, jitterM),
    y: y - 750 * Math.sin(x / 2600 - y / 8000) + 130 * Math.sin(x / 710 - y / 1700) + random.between(-jitterM, jitterM),
  };
}

function addJunction(all: Junction[], { x, y }: Point, road: Road, hasLights: boolean): Junction {
  const junction = { x, y, id: all.length, neighbours: [], road, hasLights };
  all.push(junction);
  return junction;
}

function addStreet(from: Junction | undefined, to: Junction, random: Random): void {
  if (!from || (roadBetween(from, to) === 'street' && random.chance(MISSING_STREET_CHANCE))) return;
  if ([0.25, 0.5, 0.75].every((fraction) => isOnLand(pointBetween(from, to, fraction)))) connect(from, to);
}

function buildGrid(random: Random): Junction[] {
  const all: Junction[] = [];
  const cells = new Map<number, Junction>();
  for (let row = 0; row < ROWS; row++) {
    for (let column = 0; column < COLUMNS; column++) {
      const avenues = Number(row % BLOCKS_PER_AVENUE === 0) + Number(column % BLOCKS_PER_AVENUE === 0);
      const point = gridPoint(column, row, avenues > 0 ? 20 : 65, random);
      if (!isOnLand(point)) continue;
      const hasLights = avenues === 2 || (avenues === 1 && random.chance(0.2));
      const junction = addJunction(all, point, avenues > 0 ? 'avenue' : 'street', hasLights);
      const cell = row * COLUMNS + column;
      cells.set(cell, junction);
      addStreet(cells.get(cell - 1), junction, random);
      addStreet(cells.get(cell - COLUMNS), junction, random);
    }
  }
  return all;
}

function addExpressways(all: Junction[]): void {
  const avenues = all.filter((junction) => junction.road === 'avenue');
  const lines = Object.values(EXPRESSWAYS).map((text) =>
    roundCorners(parsePoints(text)).map((point) => addJunction(all, point, 'expressway', false)),
  );
  for (const line of lines) {
    let lastRamp: Junction | undefined;
    for (const [i, junction] of line.entries()) {
      if (i > 0) connect(line[i - 1], junction);
      if (lastRamp && distanceM(lastRamp, junction) < RAMP_SPACING_M) continue;
      connect(junction, nearest(avenues, junction));
      lastRamp = junction;
    }
    const others = lines.filter((other) => other !== line).flat();
    for (const end of [line[0], line[line.length - 1]]) {
      const interchange = nearest(others, end);
      if (distanceM(end, interchange) < 700) connect(end, interchange);
    }
  }
}

/** The speeds only rank routes. Ramps and expressways are left out for whoever has no speed on them. */
function routerFor(all: readonly Junction[], speedsMps: Readonly<Partial<Record<Road, number>>>): Router<Junction> {
  return new Router(all, (from, to) => {
    const isClosed = !speedsMps[from.road] || !speedsMps[to.road];
    return isClosed ? Number.POSITIVE_INFINITY : distanceM(from, to) / (speedsMps[roadBetween(from, to)] ?? 0);
  });
}

export function buildStreets(random: Random): Streets {
  const all = buildGrid(random);
  const centre = nearest(all, parsePoints('1.304,103.832')[0]);
  addExpressways(all);
  const routers = {
    foot: routerFor(all, { street: 10, avenue: 10 }),
    bus: routerFor(all, { street: 4, avenue: 12 }),
    car: routerFor(all, { street: 6, avenue: 11, expressway: 23 }),
  };
  return { junctions: all.filter((junction) => routers.foot.reaches(junction, centre)), routers };
}
