const LOCALE = 'en-GB';
const DATE: Intl.DateTimeFormatOptions = { day: 'numeric', month: 'short', year: 'numeric' };

export function formatCount(count: number): string {
  return count.toLocaleString(LOCALE);
}

/** "1 point", "2,400 points" */
export function countOf(count: number, noun: string): string {
  return `${formatCount(count)} ${noun}${count === 1 ? '' : 's'}`;
}

/** `day` is YYYY-MM-DD and already in the dataset's zone, so no zone may shift it. */
export function formatDay(day: string): string {
  return new Date(`${day}T00:00:00Z`).toLocaleDateString(LOCALE, { ...DATE, weekday: 'short', timeZone: 'UTC' });
}

export function formatDate(timeMs: number, timeZone: string): string {
  return new Date(timeMs).toLocaleDateString(LOCALE, { ...DATE, weekday: 'short', timeZone });
}

export function formatClock(timeMs: number, timeZone: string): string {
  return new Date(timeMs).toLocaleTimeString(LOCALE, { timeZone });
}

export function formatPeriod(firstTimeMs: number, lastTimeMs: number, timeZone: string): string {
  return new Intl.DateTimeFormat(LOCALE, { ...DATE, timeZone }).formatRange(firstTimeMs, lastTimeMs);
}
