/** Dates and times in words and digits, taken apart but not yet placed in a zone. */
import { DAY_MS, HOUR_MS, MINUTE_MS, parseOffsetMs, SECOND_MS } from '../../core/time-zone.ts';
import { plainSigns } from './text.ts';

export type DateOrder = 'dmy' | 'mdy' | 'ymd';

export interface WrittenTime {
  /** The clock reading, counted as if it were UTC; NaN if the date does not exist in the order asked for. */
  readonly wallMs: number;
  readonly offsetMs?: number;
  readonly hasClock: boolean;
  /** The zone's abbreviation, where it is one that means different offsets in different places. */
  readonly unknownZone?: string;
  /** For a date like 03/04/2020: which orders make a date of it. `either` means two different dates. */
  readonly fits?: 'dmy' | 'mdy' | 'either';
}

const DAYS_IN_MONTH = [31, 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];

/** Midnight of a date from 1900 on, or NaN if there is no such date. `month` counts from 1. */
export function dateMs(year: number, month: number, day: number): number {
  if (!(year >= 1900 && day >= 1 && day <= DAYS_IN_MONTH[month - 1])) return Number.NaN;
  if (month === 2 && day === 29 && (year % 4 !== 0 || (year % 100 === 0 && year % 400 !== 0))) return Number.NaN;
  // Years that start in March have their leap day last.
  const marchYear = month > 2 ? year : year - 1;
  const dayOfYear = (((153 * (month > 2 ? month - 3 : month + 9) + 2) / 5) | 0) + day - 1;
  const leapDays = (marchYear >> 2) - ((marchYear / 100) | 0) + ((marchYear / 400) | 0);
  return (marchYear * 365 + leapDays + dayOfYear - 719_468) * DAY_MS;
}

const MONTHS = 'january february march april may june july august september october november december'.split(' ');
const ZONE_HOURS = new Map(
  Object.entries({ SGT: 8, HKT: 8, JST: 9, KST: 9, CET: 1, CEST: 2, EET: 2, EEST: 3, WET: 0, WEST: 1 })
    .concat(Object.entries({ EST: -5, EDT: -4, MST: -7, MDT: -6, PST: -8, PDT: -7 }))
    .concat(Object.entries({ AEST: 10, AEDT: 11, AWST: 8, NZST: 12, NZDT: 13 })),
);

const WEEKDAY = /^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /i;
const YEAR_LAST = /^([a-z]{3} \d\d?) (\d\d:\d\d:\d\d.*) (\d{4})$/i;
const YEAR_FIRST = /^(\d{4}) ?[-/.:年 ] ?(\d\d?|[a-z]{3,9}) ?[-/.:月 ] ?(\d\d?)[.日]?(?!\d)/i;
const COMPACT = /^((?:19|20)\d\d)(\d\d)(\d\d)/;
const NUMBERS = /^(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)\.?(?!\d)/;
const SIX_DIGITS = /^(\d\d)()(\d\d)(\d\d)(?=[ T])/;
const DAY_THEN_NAME = /^(\d\d?)(?:st|nd|rd|th)?[-/. ]{0,2}([a-z]{3,9})[-/., ]{0,3}(\d{4}|\d\d)(?!\d)/i;
const NAME_THEN_DAY = /^([a-z]{3,9})[-/. ]{1,2}(\d\d?)(?:st|nd|rd|th)?[-/, ]{1,2}(\d{4}|\d\d)(?!\d)/i;
const BEFORE_CLOCK = /^(?: at |[T_:, -]{1,3})/i;
const CLOCK = /^(\d\d?)([:.h-])(\d\d?)(?:\2(\d\d?)(?:[.,:](\d+))?)?/;
const COMPACT_CLOCK = /^(\d\d?)()(\d\d)(\d\d)(?:[.,](\d+))?(?!\d)|^(\d\d)(\d\d)(?!\d)/;

function fullYear(digits: string): number {
  const year = Number(digits);
  return digits.length > 2 ? year : year + (year < 70 ? 2000 : 1900);
}

function monthNumber(text: string): number {
  return /^\d/.test(text) ? Number(text) : MONTHS.findIndex((month) => month.startsWith(text.toLowerCase())) + 1;
}

interface WrittenDate extends Pick<WrittenTime, 'wallMs' | 'fits'> {
  readonly length: number;
}

function numericDate(match: RegExpExecArray, order: DateOrder | undefined): WrittenDate {
  const [{ length }, first, separator, second, third] = match;
  if (third.length === 2 && (order === 'ymd' || (order === undefined && separator === ''))) {
    return { length, wallMs: dateMs(fullYear(first), Number(second), Number(third)) };
  }
  const dayFirstMs = dateMs(fullYear(third), Number(second), Number(first));
  const monthFirstMs = dateMs(fullYear(third), Number(first), Number(second));
  const wallMs = order === 'mdy' ? monthFirstMs : dayFirstMs;
  if (Object.is(dayFirstMs, monthFirstMs)) return { length, wallMs };
  if (Number.isNaN(dayFirstMs)) return { length, wallMs, fits: 'mdy' };
  // Where dates are written with dots, the day comes first.
  if (Number.isNaN(monthFirstMs)) return { length, wallMs, fits: 'dmy' };
  return separator === '.' ? { length, wallMs } : { length, wallMs, fits: 'either' };
}

function parseDate(text: string, order: DateOrder | undefined): WrittenDate | undefined {
  const date = (match: RegExpExecArray, year: number, month: number, day: number): WrittenDate => ({
    length: match[0].length,
    wallMs: dateMs(fullYear(match[year]), monthNumber(match[month]), Number(match[day])),
  });
  let match = YEAR_FIRST.exec(text) ?? COMPACT.exec(text);
  if (match) return date(match, 1, 2, 3);
  match = NUMBERS.exec(text) ?? SIX_DIGITS.exec(text);
  if (match) return numericDate(match, order);
  match = DAY_THEN_NAME.exec(text);
  if (match) return date(match, 3, 2, 1);
  match = NAME_THEN_DAY.exec(text);
  return match ? date(match, 3, 1, 2) : undefined;
}

/** A time of day at the start of `text`, and what follows it. Digits beyond the millisecond are cut off. */
export function parseClock(text: string): { readonly ms: number; readonly rest: string } | undefined {
  const match = CLOCK.exec(text) ?? COMPACT_CLOCK.exec(text);
  if (match === null) return undefined;
  let hours = Number(match[1] ?? match[6]);
  const minutes = Number(match[3] ?? match[7]);
  const seconds = Number(match[4] ?? 0);
  const milliseconds = Number((match[5] ?? '').padEnd(3, '0').slice(0, 3));
  let rest = text.slice(match[0].length).trim();
  const halfDay = /^([ap])\.? ?m\b\.?/i.exec(rest);
  if (halfDay) {
    if (hours > 12) return undefined;
    hours = (hours % 12) + (halfDay[1].toLowerCase() === 'p' ? 12 : 0);
    rest = rest.slice(halfDay[0].length).trim();
  }
  const ms = hours * HOUR_MS + minutes * MINUTE_MS + seconds * SECOND_MS + milliseconds;
  // 24:00:00 and a leap second exist.
  return minutes > 59 || seconds > 60 || (hours > 23 && ms !== DAY_MS) ? undefined : { ms, rest };
}

const MAX_TIME_LENGTH = 100;

/** Reads a date with an optional time and zone. With no `order`, a doubtful date is read day first. */
export function parseWrittenTime(cell: string, order: DateOrder | undefined): WrittenTime | undefined {
  if (cell.length > MAX_TIME_LENGTH) return undefined;
  const text = plainSigns(cell).replace(/\s+/g, ' ').replace(WEEKDAY, '').replace(YEAR_LAST, '$1 $3 $2');
  const date = parseDate(text, order);
  if (date === undefined) return undefined;
  const { fits } = date;
  if (date.length === text.length) return { wallMs: date.wallMs, hasClock: false, fits };
  const clock = parseClock(text.slice(date.length).replace(BEFORE_CLOCK, ''));
  if (clock === undefined) return undefined;
  const wallMs = date.wallMs + clock.ms;
  if (clock.rest === '') return { wallMs, hasClock: true, fits };

  // A zone's name may follow its offset, as in `+08:00[Asia/Singapore]` and `+0000 UTC`.
  const zone = clock.rest.replace(/(?<=[\dZ]) ?(\[.*\]|\(.*\)| [A-Z]{2,5})$/, '');
  const offsetMs = parseOffsetMs(zone) ?? (ZONE_HOURS.get(zone) ?? Number.NaN) * HOUR_MS;
  if (!Number.isNaN(offsetMs)) return { wallMs, offsetMs, hasClock: true, fits };
  return /^[A-Z]{2,5}$/.test(zone) ? { wallMs, hasClock: true, fits, unknownZone: zone } : undefined;
}
