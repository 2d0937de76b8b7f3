export const HOSTILE_ID = '<img src=x onerror=alert(1)>';

const METRES_PER_DEGREE = 111_125;
const INTERVAL_S = 30;
/** 07:00 on 11 July 2016 in Singapore, which is still 10 July in UTC. */
const MONDAY_S = Date.parse('2016-07-11T07:00:00+08:00') / 1000;
const DAY_S = 86_400;

/** Stands, walks north, rides east and stands again, in the sensor layout. */
function journey(id: string, startS: number, rideRows: number): string[] {
  const stretches = [
    { rows: 5, northM: 0, eastM: 0, steps: 0 },
    { rows: 10, northM: 40, eastM: 0, steps: 55 },
    { rows: rideRows, northM: 0, eastM: 300, steps: 0 },
    { rows: 5, northM: 0, eastM: 0, steps: 0 },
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

function csv(rows: string[]): string {
  return `nid,timestamp,lat,lon,steps\n${rows.join('\n')}\n`;
}

/** Each journey has a ride of its own length, so that a map of the wrong one cannot pass. */
export const COHORT_CSV = csv([
  ...journey('1001', MONDAY_S, 8),
  ...journey('1002', MONDAY_S, 12),
  ...journey('1002', MONDAY_S + DAY_S, 6),
]);

export const HOSTILE_CSV = csv(journey(HOSTILE_ID, MONDAY_S, 9));

/** One more participant than fits on a page of the list: p100 to p150. */
export const CROWD_CSV = csv(Array.from({ length: 51 }, (_, n) => journey(`p${100 + n}`, MONDAY_S, 4)).flat());
