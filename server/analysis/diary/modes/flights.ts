/** Flights are told by speed, since few studies label enough of them to learn from. */
import { LEG_MODES } from '../diary.ts';
import { speedMpsOf, type Timeline, TOTAL, totalOf } from './totals.ts';

export const AIR = LEG_MODES.indexOf('air');
const WALK = LEG_MODES.indexOf('walk');
/** 486 km/h. The fastest trains in service reach 431. */
const CRUISING_MPS = 135;
/** Longer than any jump of a fix could fake. */
const MIN_CRUISE_S = 120;
/** Slower than any airliner flies. */
const AIRBORNE_MPS = 30;
/** A receiver that repeats a position for this long does not end a flight. */
const MAX_STALL_S = 60;
const MAX_TAXIING_S = 900;

/** From the cruising slice `edge` towards `limit`, the last slice of the climb or descent and of the taxiing. */
function flightEdge(timeline: Timeline, modes: Uint8Array, edge: number, limit: number): number {
  const step = Math.sign(limit - edge);
  const secondsBetween = (a: number, b: number): number =>
    totalOf(timeline, TOTAL.seconds, Math.min(a, b) + 1, Math.max(a, b));
  let airborne = edge;
  for (let slice = edge + step; slice !== limit && secondsBetween(airborne, slice) <= MAX_STALL_S; slice += step) {
    if (speedMpsOf(timeline, slice) > AIRBORNE_MPS) airborne = slice;
  }
  let beyond = airborne + step;
  while (beyond !== limit && modes[beyond] !== WALK) beyond += step;
  return secondsBetween(airborne, beyond) <= MAX_TAXIING_S ? beyond - step : airborne;
}

/** Sets the mode to `AIR` for the flights among a trip's slices, which are those from `start` up to `end`. */
export function markFlights(timeline: Timeline, modes: Uint8Array, start: number, end: number): void {
  for (let first = start, slice = start; slice < end; slice++) {
    if (speedMpsOf(timeline, slice) <= CRUISING_MPS) first = slice + 1;
    else if (totalOf(timeline, TOTAL.seconds, first, slice + 1) >= MIN_CRUISE_S) {
      const last = flightEdge(timeline, modes, slice, end);
      modes.fill(AIR, flightEdge(timeline, modes, first, start - 1), last + 1);
      slice = last;
      first = last + 1;
    }
  }
}
