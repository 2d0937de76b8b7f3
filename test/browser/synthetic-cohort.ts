import { SENSOR_HEADER, toCsv } from '../support/csv.ts';
import { HOSTILE_ID } from './page.ts';

const METRES_PER_DEGREE = 111_125;
const INTERVAL_S = 30;
/** 07:00 on 11 July 2016 in Singapore, which is still 10 July in UTC. */
export const MONDAY_S = Date.parse('2016-07-11T07:00:00+08:00') / 1000;
const DAY_S = 86_400;

/** Stands, walks north, rides east with one halt for smoothing to remove, and stands again, in the sensor layout. */
export function journey(id: string, startS: number, rideRows: number): string[] {
  const stretches = [
    { rows: 15, northM: 0, eastM: 0, steps: 0 },
    { rows: 10, northM: 40, eastM: 0, steps: 55 },
    { rows: 5, northM: 0, eastM: 300, steps: 0 },
    { rows: 1, northM: 0, eastM: 20, steps: 0 },
    { rows: rideRows - 6, northM: 0, eastM: 300, steps: 0 },
    { rows: 15, northM: 0, eastM: 0, steps: 0 },
  ];
  let [lat, lon, steps] = [1.35, 103.8, 0];
  return stretches
    .flatMap((stretch) => Array.from({ length: stretch.rows }, () => stretch))
    .map((stretch, row) => {
      lat += stretch.northM / METRES_PER_DEGREE;
      lon += stretch.eastM / METRES_PER_DEGREE;
      steps += stretch.steps;
      return [id, startS + row * INTERVAL_S, lat.toFixed(6), lon.toFixed(6), steps].join(',');
    });
}

/**
 * Each journey of the first three participants has a ride of its own length, so that a map of the wrong one cannot
 * pass. With p100 to p147 there is one more participant than fits on a page of the list.
 */
export const COHORT_CSV = toCsv(SENSOR_HEADER, [
  ...journey('1001', MONDAY_S, 8),
  ...journey('1002', MONDAY_S, 12),
  ...journey('1002', MONDAY_S + DAY_S, 10),
  ...journey(HOSTILE_ID, MONDAY_S, 9),
  ...Array.from({ length: 48 }, (_, n) => journey(`p${100 + n}`, MONDAY_S, 7)).flat(),
]);
