import { START_S, toCsv } from '../../support/csv.ts';

const POINTS_A_DAY = 120;

/** A synthetic day, a point every 30 s: 40 points at walking pace, 40 at 12 m/s, and 40 in one spot, labelled as given. */
export function labelledDay(participant: string, labels: readonly string[], day = 0) {
  let lat = 1.3;
  return Array.from({ length: POINTS_A_DAY }, (_, point) => {
    const phase = Math.floor(point / 40);
    lat += [0.0004, 0.0033, 0][phase];
    return `${participant},${START_S + 86_400 * day + 30 * point},${lat.toFixed(6)},103.8,${labels[phase] ?? ''}`;
  });
}

export function labelledCsv(...days: string[][]) {
  return toCsv('nid,timestamp,lat,lon,label', days.flat());
}
