/** The rows of a CSV text that ends with a line feed, by header. */
export function parseCsv(text: string) {
  const lines: string[][] = [[]];
  for (const [, quoted, bare, end] of text.matchAll(/(?:"((?:[^"]|"")*)"|([^",\n]*))([,\n])/gy)) {
    lines[lines.length - 1].push(quoted?.replaceAll('""', '"') ?? bare);
    if (end === '\n') lines.push([]);
  }
  const [header, ...rows] = lines.slice(0, -1);
  return rows.map((row) => Object.fromEntries(header.map((name, column) => [name, row[column]])));
}

export function toCsv(header: string, lines: readonly string[]) {
  return `${[header, ...lines].join('\n')}\n`;
}

export const SENSOR_HEADER = 'nid,timestamp,lat,lon,steps';
/** 2016-07-11, 08:00 in Singapore. */
export const START_S = 1_468_195_200;

/** Lines of a synthetic track in Singapore: a point every 30 s, that by turns stays, walks and rides for ten points. */
export function commute(participant: string, points: number, startS = START_S) {
  let lat = 1.3;
  let steps = 0;
  return Array.from({ length: points }, (_, point) => {
    const phase = Math.floor(point / 10) % 3;
    lat += [0, 0.0003, 0.003][phase] * (point % 60 < 30 ? 1 : -1);
    steps += phase === 1 ? 50 : 0;
    return `${participant},${startS + 30 * point},${Number(lat.toFixed(6))},103.8,${steps}`;
  });
}

export function commuteCsv(participants: readonly string[], points = 90, startS = START_S) {
  return toCsv(
    SENSOR_HEADER,
    participants.flatMap((participant) => commute(participant, points, startS)),
  );
}
