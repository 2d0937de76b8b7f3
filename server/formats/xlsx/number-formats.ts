/** A cell holds a date as a count of days. Only its format shows that it is one. */
import { DAY_MS } from '../../core/time-zone.ts';

/** What a format shows of a number; a count is the least number of digits, as `000` gives to the id 007. */
export type Shown = 'date' | 'clock' | 'date-and-clock' | number;

const DAYS_BEFORE_1970 = { from1900: 25_569, from1904: 24_107 };
/** A smaller number shown as a clock is a time of day or a duration, and a larger one has a hidden date. */
const LONGEST_DURATION_DAYS = 1000;
const LAST_DAY = 2_950_000;

export function shownByBuiltIn(id: number): Shown {
  const isIn = (first: number, last: number): boolean => id >= first && id <= last;
  if (id === 22) return 'date-and-clock';
  if (isIn(18, 21) || isIn(32, 35) || isIn(45, 47)) return 'clock';
  return isIn(14, 17) || isIn(27, 36) || isIn(50, 58) ? 'date' : 0;
}

export function shownByCode(code: string): Shown {
  if (/^0{2,30}$/.test(code)) return code.length;
  const letters = code.slice(0, 255).replace(/"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general|am\/pm/gi, '');
  const hasClock = /[hs]/i.test(letters);
  if (/[yd]/i.test(letters)) return hasClock ? 'date-and-clock' : 'date';
  return hasClock ? 'clock' : 0;
}

/** Dates and times come out in ISO 8601 with no zone, and in full even where the format hides a part. */
export function numberText(stored: string, shown: Shown, countsFrom1904: boolean): string {
  const value = stored.trim() === '' ? Number.NaN : Number(stored);
  if (Number.isNaN(value)) return stored;
  if (typeof shown === 'number' || value < 0 || value > LAST_DAY) {
    return /^\d+$/.test(stored) ? stored.padStart(Number(shown) || 0, '0') : String(value);
  }
  const days = value - DAYS_BEFORE_1970[countsFrom1904 ? 'from1904' : 'from1900'];
  const written = new Date(Math.round(days * DAY_MS)).toISOString().replace(/(\.000)?Z$/, '');
  if (value < 1 || (shown === 'clock' && value < LONGEST_DURATION_DAYS)) {
    return `${String(24 * Math.floor(value) + Number(written.slice(11, 13))).padStart(2, '0')}${written.slice(13)}`;
  }
  return shown === 'date' && Number.isInteger(value) ? written.slice(0, 10) : written;
}
