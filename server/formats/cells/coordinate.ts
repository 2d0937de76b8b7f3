import type { Parsed } from './number.ts';
import { isMissing, isPlainNumber, plainSigns } from './text.ts';

export type Axis = 'lat' | 'lon';

const HEMISPHERES: Readonly<Record<Axis, string>> = { lat: 'NS', lon: 'EW' };
const DEGREES_MINUTES_SECONDS =
  /^([+-]?)(\d{1,3}) ?[°º: ] ?(\d\d?(?:\.\d+)?) ?['′’:]?(?: ?(\d\d?(?:\.\d+)?) ?(?:["″”]|'')?)?$/;

function parseDegrees(text: string): Parsed {
  const decimal = text.replace(/ ?(°|º|deg|degrees?)$/i, '');
  if (isPlainNumber(decimal)) return Number(decimal);
  const parts = DEGREES_MINUTES_SECONDS.exec(text);
  if (parts === null) return undefined;
  const [degrees, minutes, seconds] = parts.slice(2).map((part) => Number(part ?? 0));
  if (minutes >= 60 || seconds >= 60) return undefined;
  return (parts[1] === '-' ? -1 : 1) * (degrees + minutes / 60 + seconds / 3600);
}

/** Decimal degrees, or degrees, minutes and seconds, with a sign or a hemisphere's letter. A comma is a decimal one. */
export function parseCoordinate(cell: string, axis: Axis): Parsed {
  if (isPlainNumber(cell)) return Number(cell);
  if (isMissing(cell)) return Number.NaN;
  const text = plainSigns(cell).replace(',', '.');
  const letterAt = text.search(/^[NSEW]|(?<![a-z])[NSEW]$/i);
  if (letterAt < 0) return parseDegrees(text);
  const hemisphere = HEMISPHERES[axis].indexOf(text[letterAt].toUpperCase());
  const degrees = parseDegrees((letterAt === 0 ? text.slice(1) : text.slice(0, -1)).trim());
  if (hemisphere < 0 || degrees === undefined || (degrees < 0 && hemisphere === 0)) return undefined;
  return hemisphere === 0 ? degrees : -Math.abs(degrees);
}

const WKT_POINT = /^(?:SRID=4326;)?POINT ?(?:ZM|Z|M)? ?\( ?([^ ]+) ([^ )]+)[^)]*\)$/i;
const BRACKETED_PAIR = /^\[([^,]+),([^,]+)(?:,[^,]+)?\]$/;
const LAT_LON_PAIR = /^(?:geo:|\()?([^,;]+)[,;]([^,;)]+)\)?$/;

/** One axis of a position in one cell: `POINT (lon lat)`, `[lon, lat]` or `lat, lon`. */
export function parsePositionAxis(cell: string, axis: Axis): Parsed {
  if (isMissing(cell) || /^POINT EMPTY$/i.test(cell)) return Number.NaN;
  const text = cell.replace(/\s+/g, ' ');
  const lonFirst = WKT_POINT.exec(text) ?? BRACKETED_PAIR.exec(text);
  const part = lonFirst?.[axis === 'lon' ? 1 : 2] ?? LAT_LON_PAIR.exec(text)?.[axis === 'lat' ? 1 : 2];
  return part === undefined ? undefined : parseCoordinate(part.trim(), axis);
}
