/** Times written as one number. */
import { DAY_MS, HOUR_MS, MINUTE_MS, SECOND_MS } from '../../core/time-zone.ts';

/** Early 1973. A smaller number of seconds is a clock that was never set, or a relative time. */
export const EARLIEST_TIME_MS = 1e11;
/** The year 2100. */
export const LATEST_TIME_MS = 4_102_444_800_000;

/** Cuts off what is finer than a millisecond, allowing for a product that falls a hair short of a whole one. */
export function wholeMs(ms: number): number {
  return Math.floor(ms + 0.0005);
}

/** Seconds, milliseconds, microseconds or nanoseconds since 1970. For plausible dates their ranges do not overlap. */
export function epochToMs(value: number): number {
  if (value < 1e11) return wholeMs(value * 1000);
  if (value < 1e14) return Math.floor(value);
  // Nanoseconds are rounded to a double by now, by up to 256, which must not cost a whole millisecond.
  return value < 1e17 ? Math.floor(value / 1000) : wholeMs(value / 1e6);
}

/** The same from digits, since nanoseconds exceed what a double holds exactly. */
export function epochTextToMs(text: string): number {
  return /^[1-9]\d{17,18}$/.test(text) ? Number(text.slice(0, -6)) : epochToMs(Number(text));
}

const SERIAL_OF_1970 = 25_569;

/** Whether a number could be a spreadsheet's count of days, from 1982 to 2064. */
export function isSerialDay(value: number): boolean {
  return value >= 30_000 && value < 60_000;
}

/** A spreadsheet's count of days as a wall time. Its few decimals often fall just beside a whole second. */
export function serialDayToWallMs(days: number): number {
  const ms = (days - SERIAL_OF_1970) * DAY_MS;
  const wholeSecondMs = Math.round(ms / SECOND_MS) * SECOND_MS;
  const decimals = String(days).split('.')[1]?.length ?? 0;
  return Math.abs(ms - wholeSecondMs) <= DAY_MS / 2 / 10 ** decimals ? wholeSecondMs : Math.round(ms);
}

export const MS_PER_UNIT: ReadonlyMap<string, number> = new Map([
  ['ns', 1e-6],
  ...['us', 'µs'].map((unit) => [unit, 1e-3] as const),
  ...['ms', 'millis', 'milliseconds'].map((unit) => [unit, 1] as const),
  ...['s', 'sec', 'secs', 'seconds'].map((unit) => [unit, SECOND_MS] as const),
  ...['min', 'mins', 'minutes'].map((unit) => [unit, MINUTE_MS] as const),
  ...['h', 'hours'].map((unit) => [unit, HOUR_MS] as const),
]);
