import { counted } from '../../core/wording.ts';
import { type NameRanks, parseHeader, rankOf } from '../csv/header.ts';
import { TIME_NAMES } from '../csv/time-columns.ts';
import { BadRecord, type NamedRow } from '../input/rows-to-csv.ts';
import { ROLE_NAMES } from '../points/roles.ts';
import { isObject, type JsonObject } from './json-records.ts';

const TIME_LISTS = ['times', 'coordTimes', 'timestamps', 'time', 'timestamp'];
/** How many lists deep a geometry's positions lie. */
const POSITION_DEPTHS = new Map(Object.entries({ MultiPoint: 1, LineString: 1, MultiLineString: 2 }));

/** Puts `properties.` before the names that would rival the geometry's own columns. */
function renamer(...rivals: NameRanks[]): (name: string) => string {
  const known = new Map<string, string>();
  return (name: string): string => {
    if (known.size > 1000) known.clear();
    if (!known.has(name)) {
      const isRival = rivals.some((names) => rankOf(parseHeader(name), names) === 0);
      known.set(name, isRival ? `properties.${name}` : name);
    }
    return known.get(name) as string;
  };
}

const nameInPoint = renamer(ROLE_NAMES.lat, ROLE_NAMES.lon);
const nameInLine = renamer(ROLE_NAMES.lat, ROLE_NAMES.lon, TIME_NAMES);

function positionRow(position: unknown): Record<string, unknown> | BadRecord {
  const [lon, lat, altitude] = Array.isArray(position) ? position : [];
  if ([lon, lat].every((degrees) => typeof degrees === 'number' || typeof degrees === 'string')) {
    return { lat, lon, altitude };
  }
  return new BadRecord('its coordinates are not a longitude and a latitude', position);
}

function pointRow(position: unknown, properties: JsonObject): NamedRow {
  const isUnlocated = position === null || (Array.isArray(position) && position.length === 0);
  const row = isUnlocated ? { lat: null, lon: null } : positionRow(position);
  if (row instanceof BadRecord) return row;
  const named: Record<string, unknown> = row;
  for (const name in properties) if (name !== '__proto__') named[nameInPoint(name)] = properties[name];
  return named;
}

function* lineRows(
  feature: JsonObject,
  coordinates: unknown[],
  depth: number,
  properties: JsonObject,
): Generator<NamedRow> {
  const { coordinateProperties, ...others } = properties;
  const all = Object.entries({ ...others, ...(isObject(coordinateProperties) ? coordinateProperties : {}) });
  const positions = coordinates.flat(depth - 1);
  const lists = new Map(all.flatMap(([name, value]) => (Array.isArray(value) ? [[name, value.flat()] as const] : [])));
  const times =
    TIME_LISTS.map((name) => lists.get(name)).find(Boolean) ??
    // Trip layers put the time fourth in each position.
    (Array.isArray(positions[0]) && positions[0].length === 4 ? positions.map((at) => (at as unknown[])?.[3]) : []);
  if (times.length !== positions.length) {
    const count = times.length === 0 ? 'no times' : counted(times.length, 'time');
    yield new BadRecord(`a line has ${counted(positions.length, 'position')} and ${count}`, feature);
    return;
  }
  const shared = Object.fromEntries(
    all.flatMap(([name, value]) => (lists.has(name) ? [] : [[nameInLine(name), value]])),
  );
  const varying = [...lists].filter(([name, list]) => !TIME_LISTS.includes(name) && list.length === positions.length);
  for (const [index, position] of positions.entries()) {
    const row = positionRow(position);
    const own = Object.fromEntries(varying.map(([name, list]) => [nameInLine(name), list[index]]));
    yield row instanceof BadRecord ? row : { ...row, time: times[index], ...shared, ...own };
  }
}

/** A row for a point, or for each position of a line that has a time for each. */
export function featureRows(feature: unknown): Iterable<NamedRow> {
  if (!isObject(feature) || !(feature.geometry === null || isObject(feature.geometry))) {
    return [new BadRecord('it is not a feature with a geometry', feature)];
  }
  const { type, coordinates } = feature.geometry ?? { type: 'Point', coordinates: null };
  const properties = isObject(feature.properties) ? feature.properties : {};
  if (type === 'Point') return [pointRow(coordinates, properties)];
  const depth = POSITION_DEPTHS.get(type as string);
  if (depth !== undefined && Array.isArray(coordinates)) return lineRows(feature, coordinates, depth, properties);
  return [new BadRecord('its geometry is neither a point nor a line', feature)];
}
