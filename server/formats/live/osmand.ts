/** The OsmAnd protocol, which Traccar Client and GPSLogger speak too: https://www.traccar.org/osmand/ */
import { isObject, type JsonObject } from '../json/json-records.ts';
import { type Message, readEach, type SentPoint, type SentReject } from './message.ts';
import { BadValue, fixOf, pointTime } from './values.ts';

interface Fix {
  readonly timestamp?: unknown;
  readonly lat?: unknown;
  readonly lon?: unknown;
  readonly accuracy?: unknown;
  readonly valid?: unknown;
}

/** Only these fields are kept with a reject: the others may hold a token. */
function flatFix(fields: JsonObject, nowMs: number): Fix {
  const [lat, lon] = typeof fields.location === 'string' ? fields.location.split(',') : [];
  return {
    // The protocol lets a phone leave the time to the server.
    timestamp: fields.timestamp ?? fields.time ?? nowMs,
    lat: fields.lat ?? fields.latitude ?? lat,
    lon: fields.lon ?? fields.longitude ?? lon,
    accuracy: fields.accuracy ?? fields.acc,
    valid: fields.valid,
  };
}

function nestedFix(location: unknown): Fix {
  const { timestamp, coords } = isObject(location) ? location : ({} as JsonObject);
  const { latitude, longitude, accuracy } = isObject(coords) ? coords : ({} as JsonObject);
  return { timestamp, lat: latitude, lon: longitude, accuracy };
}

function pointOf({ timestamp, lat, lon, accuracy, valid }: Fix): SentPoint {
  if ([false, 0, 'false', '0'].includes(valid as string)) throw new BadValue('the phone marked the fix as not valid');
  return [pointTime(timestamp), ...fixOf(lat, lon, accuracy)];
}

/** `fields` are those of the query and the body together. In Traccar's JSON, `location` is an object or a list. */
export function readOsmAnd(fields: JsonObject, nowMs: number): Message {
  const { location } = fields;
  const isNested = typeof location === 'object' && location !== null;
  const rejects: SentReject[] = [];
  const fixes = isNested ? [location].flat().map(nestedFix) : [flatFix(fields, nowMs)];
  return { points: readEach(fixes, rejects, pointOf), rejects };
}
