import { BadRecord, type Batches, type NamedRow } from '../input/rows-to-csv.ts';
import { type Attributes, walkXml } from '../input/xml.ts';
import { LIMITS, overLimit } from '../limits.ts';

const POINT_PATHS = { track: ['gpx/trk/trkseg/trkpt', 'gpx/trk/trkpt'], marks: ['gpx/rte/rtept', 'gpx/wpt'] };
const POINT_NAMES = new Set(['trkpt', 'rtept', 'wpt']);

/**
 * A row for each track point, or for each route point and waypoint. Every element in a point that has text is a
 * column, under its name without a prefix.
 */
async function* gpxRows(bytes: AsyncIterable<Uint8Array>, kind: keyof typeof POINT_PATHS): Batches<NamedRow> {
  const rows: NamedRow[] = [];
  let namesParticipants = false;
  let track: Record<string, string> = {};
  let point: Record<string, string | undefined> | undefined;
  let pointDepth = 0;
  let pointLength = 0;

  const open = (path: readonly string[], attributes: Attributes): void => {
    if (path.length === 1) namesParticipants = /^modetrail\b/.test(attributes.creator ?? '');
    if (path.length === 2) track = {};
    if (!POINT_NAMES.has(path[path.length - 1]) || !POINT_PATHS[kind].includes(path.join('/'))) return;
    point = { time: undefined, lat: attributes.lat?.trim(), lon: attributes.lon?.trim(), ...track };
    pointDepth = path.length;
    pointLength = 0;
  };

  const close = (path: readonly string[], content: string): void => {
    const name = path[path.length - 1];
    const text = content.trim();
    if (point === undefined) {
      if (path.length !== 3 || text === '') return;
      if (name === 'name') track[namesParticipants ? 'participant' : 'track_name'] = text;
      if (name === 'type') track.track_type = text;
    } else if (path.length === pointDepth) {
      const lacking = ['time', 'lat', 'lon'].find((column) => !point?.[column]);
      rows.push(lacking === undefined ? point : new BadRecord(`no ${lacking}`, point));
      point = undefined;
    } else if (text !== '' && (path.length === pointDepth + 1 || !point[name])) {
      point[name] = text;
      pointLength += name.length + text.length;
      if (pointLength > LIMITS.rowBytes) throw overLimit('a point is longer', LIMITS.rowBytes, 'bytes');
    }
  };

  for await (const _ of walkXml(bytes, { open, close })) yield rows.splice(0);
}

export function trackRows(bytes: AsyncIterable<Uint8Array>): Batches<NamedRow> {
  return gpxRows(bytes, 'track');
}

export function markRows(bytes: AsyncIterable<Uint8Array>, notices: Set<string>): Batches<NamedRow> {
  notices.add('There is no track with times, so route points and waypoints were read.');
  return gpxRows(bytes, 'marks');
}
