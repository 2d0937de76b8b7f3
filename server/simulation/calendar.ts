export const MINUTE_S = 60;
export const HOUR_S = 3600;
export const DAY_S = 86_400;

const FIRST_DATE_MS = Date.UTC(2016, 6, 11);

/** Day 0 starts on Monday 2016-07-11 at midnight, Singapore time (UTC+8). */
export const FIRST_MIDNIGHT_EPOCH_S = FIRST_DATE_MS / 1000 - 8 * HOUR_S;

export function isWeekend(day: number): boolean {
  return day % 7 >= 5;
}

/** Sunday is 1 and Monday is 2, as in the sensor files. */
export function weekdayNumber(day: number): number {
  return ((day + 1) % 7) + 1;
}

/** A week takes its ISO number from the year of its Thursday. */
export function isoWeek(day: number): number {
  const thursdayMs = FIRST_DATE_MS + (day - (day % 7) + 3) * DAY_S * 1000;
  const newYearMs = Date.UTC(new Date(thursdayMs).getUTCFullYear(), 0, 1);
  return Math.floor((thursdayMs - newYearMs) / (7 * DAY_S * 1000)) + 1;
}
