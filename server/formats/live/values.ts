/** The values in phones' messages. Each comes out as the import of a file would store it. */
import { UserError } from '../../core/errors.ts';
import { quoted } from '../../core/wording.ts';
import { thousandsAt } from '../cells/decimal-bytes.ts';
import { EARLIEST_TIME_MS, epochTextToMs, LATEST_TIME_MS } from '../cells/numeric-time.ts';
import { isMissing } from '../cells/text.ts';
import { parseWrittenTime } from '../cells/written-time.ts';
import { LIMITS } from '../limits.ts';

export class BadValue extends UserError {
  /** As a phrase, like those of a file's rejects. */
  readonly reason: string;

  constructor(reason: string) {
    super('bad-input', `Nothing was stored: ${reason}.`);
    this.reason = reason;
  }
}

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const US_PER_MS = 1000;
/** Beyond any sensor. */
const MAX_VALUE = 1e6;

export function isAbsent(value: unknown): boolean {
  return value === undefined || value === null || value === '';
}

function shown(value: unknown): string {
  return quoted(typeof value === 'object' ? '{…}' : String(value));
}

/** A number, or its text. NaN for all else. */
function numberIn(value: unknown): number {
  if (typeof value === 'number') return value;
  return typeof value === 'string' && DECIMAL.test(value.trim()) ? Number(value) : Number.NaN;
}

function checkedTime(timeMs: number, value: unknown): number {
  if (timeMs >= EARLIEST_TIME_MS && timeMs < LATEST_TIME_MS) return timeMs;
  throw new BadValue(isAbsent(value) ? 'no time' : `${shown(value)} is not a time between 1973 and 2100`);
}

/** Whole milliseconds, from a count since 1970 in any unit or from a written time, which is UTC if it has no offset. */
export function pointTime(value: unknown): number {
  if (!Number.isNaN(numberIn(value))) return checkedTime(epochTextToMs(String(value).trim()), value);
  // In a query that was not escaped, the plus of an offset arrives as a space.
  const text = typeof value === 'string' ? value.replace(/(?<=:\d\d(?:\.\d{1,9})?) (?=\d\d:?\d\d$)/, '+') : '';
  const written = parseWrittenTime(text, 'ymd');
  const isInstant = written?.hasClock && written.unknownZone === undefined;
  return checkedTime(isInstant ? written.wallMs - (written.offsetMs ?? 0) : Number.NaN, value);
}

/** Milliseconds since 1970, rounded to the microsecond. */
export function sampleTime(value: unknown): number {
  return checkedTime(Math.round(numberIn(value) * US_PER_MS) / US_PER_MS, value);
}

/** The same from nanoseconds. It goes by their digits, since dividing a double of that size would round twice. */
export function sampleTimeOfNs(value: unknown): number {
  const digits = Buffer.from(typeof value === 'object' ? '' : String(value));
  return checkedTime(thousandsAt(digits, 0, digits.length) / US_PER_MS, value);
}

function degrees(value: unknown, noun: string, limit: number): number {
  const number = numberIn(value);
  if (Math.abs(number) <= limit) return number;
  if (isAbsent(value)) throw new BadValue(`no ${noun}`);
  if (Number.isNaN(number)) throw new BadValue(`${shown(value)} is not a ${noun}`);
  throw new BadValue(`the ${noun} ${number} is not between -${limit} and ${limit} degrees`);
}

/** 0,0 is how devices write "no fix", and a negative accuracy is an unknown one. */
export function fixOf(
  lat: unknown,
  lon: unknown,
  accuracy: unknown,
): [lat: number | null, lon: number | null, accuracyM: number | null] {
  const north = degrees(lat, 'latitude', 90);
  const east = degrees(lon, 'longitude', 180);
  const metres = numberIn(accuracy);
  const accuracyM = metres >= 0 && Number.isFinite(metres) ? metres : null;
  return north === 0 && east === 0 ? [null, null, accuracyM] : [north, east, accuracyM];
}

function axis(value: unknown, name: string): number {
  const number = numberIn(value);
  if (Math.abs(number) < MAX_VALUE) return number;
  throw new BadValue(isAbsent(value) ? `no ${name}` : `${shown(value)} is not a value of ${name}`);
}

export function axesOf(vector: { x?: unknown; y?: unknown; z?: unknown }): [x: number, y: number, z: number] {
  return [axis(vector.x, 'x'), axis(vector.y, 'y'), axis(vector.z, 'z')];
}

/** An id or a label; empty if there is none. */
export function nameOf(value: unknown, noun: string): string {
  if (isAbsent(value)) return '';
  if (typeof value === 'object') throw new BadValue(`the ${noun} is not text`);
  const name = String(value).trim();
  if (name.length > LIMITS.participantIdLength) {
    throw new BadValue(`the ${noun} is longer than ${LIMITS.participantIdLength} characters`);
  }
  if (/[\p{Cc}\p{Cs}]/u.test(name)) throw new BadValue(`the ${noun} has a character that cannot be printed`);
  return name;
}

export function labelOf(value: unknown): string | null {
  const label = nameOf(value, 'label');
  return isMissing(label) ? null : label;
}
