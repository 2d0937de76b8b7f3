import { distanceM, nearest, type Point, parsePoints } from './plane.ts';
import { connect, type GraphNode, Router } from './router.ts';
import { RAIL_LINES } from './singapore.ts';
import type { Junction } from './streets.ts';

/** One line's stop at a station. An interchange has a platform per line. */
export interface Platform extends Point, GraphNode<Platform> {
  readonly line: string;
  readonly junction: Junction;
}

export interface Railway {
  readonly platforms: readonly Platform[];
  readonly router: Router<Platform>;
}

const CHANGE_COST_S = 360;

export function buildRailway(junctions: readonly Junction[]): Railway {
  const platforms: Platform[] = [];
  for (const [line, stations] of Object.entries(RAIL_LINES)) {
    for (const { x, y } of parsePoints(stations)) {
      const platform = { x, y, id: platforms.length, neighbours: [], line, junction: nearest(junctions, { x, y }) };
      for (const other of platforms) {
        const isPreviousStop = other.line === line && other.id === platform.id - 1;
        if (isPreviousStop || distanceM(other, platform) === 0) connect(other, platform);
      }
      platforms.push(platform);
    }
  }
  const costS = (from: Platform, to: Platform): number =>
    from.line === to.line ? 50 + distanceM(from, to) / 20 : CHANGE_COST_S;
  return { platforms, router: new Router(platforms, costS) };
}
