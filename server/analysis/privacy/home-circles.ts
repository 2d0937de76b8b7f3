import type { Position } from '../diary/diary.ts';
import { METRES_PER_DEGREE, metresBetween, wrapLongitude } from '../distance.ts';
import { gridZoning } from '../study/flows.ts';

export interface Circle extends Position {
  readonly radiusM: number;
}

/** Two shares from 0 to 1, by which the grid is moved north and east. */
export type GridShift = readonly [north: number, east: number];

/** A little under √2, so that no part of a cell is further than one radius from its centre. */
const CELL_RADII = 1.4;

/**
 * A circle that holds everything within `radiusM` of a home. The ends of tracks give a circle's centre away, so that
 * is the centre of the home's cell in a grid: it is the same for all homes in the cell, and in every export with the
 * same shift. An offset drawn anew each time could be averaged away.
 */
export function circleAround(home: Position, radiusM: number, [north, east]: GridShift): Circle {
  const cellM = CELL_RADII * radiusM;
  const [latShift, lonShift] = [(north * cellM) / METRES_PER_DEGREE, east * 360];
  const shifted = { lat: Math.max(home.lat - latShift, -90), lon: wrapLongitude(home.lon - lonShift) };
  const cell = gridZoning(cellM)(shifted) as Position;
  const [lat, lon] = [Math.min(cell.lat + latShift, 90), wrapLongitude(cell.lon + lonShift)];
  // Only beside a pole, where cells are not square, can the home be further than one radius.
  return { lat, lon, radiusM: radiusM + Math.max(radiusM, metresBetween(lat, lon, home.lat, home.lon)) };
}

export function isInAny(circles: readonly Circle[], lat: number, lon: number): boolean {
  for (const circle of circles) {
    // The margin covers the rounding of METRES_PER_DEGREE.
    if (Math.abs(lat - circle.lat) * METRES_PER_DEGREE > circle.radiusM + 1) continue;
    if (metresBetween(lat, lon, circle.lat, circle.lon) <= circle.radiusM) return true;
  }
  return false;
}
