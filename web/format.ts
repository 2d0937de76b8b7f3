const LOCALE = 'en-GB';
const DAY_S = 86_400;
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

/** "07:45" */
export function formatMinute(timeMs: number, timeZone: string): string {
  return new Date(timeMs).toLocaleTimeString(LOCALE, { timeZone, timeStyle: 'short' });
}

/** "40 s", "12 min", "3 h 05 min" */
export function formatDuration(seconds: number): string {
  if (seconds < 59.5) return `${Math.round(seconds)} s`;
  const minutes = Math.round(seconds / 60);
  if (minutes < 60) return `${minutes} min`;
  return `${formatCount(Math.floor(minutes / 60))} h ${String(minutes % 60).padStart(2, '0')} min`;
}

/** As `formatDuration`, but long times in days. */
export function formatLength(seconds: number): string {
  return seconds < 2 * DAY_S ? formatDuration(seconds) : countOf(Math.round(seconds / DAY_S), 'day');
}

/** "850 m", "12.4 km", "1,240 km" */
export function formatDistance(metres: number): string {
  if (metres < 999.5) return `${Math.round(metres)} m`;
  return metres < 99_950 ? `${(metres / 1000).toFixed(1)} km` : `${formatCount(Math.round(metres / 1000))} km`;
}

/** `share` is from 0 to 1. */
export function formatPercent(share: number, decimals: number = 1): string {
  return `${(100 * share).toFixed(decimals)}%`;
}

/** "just now", "40 s ago", "3 days ago" */
export function formatAgo(timeMs: number, nowMs: number): string {
  const seconds = (nowMs - timeMs) / 1000;
  return seconds < 5 ? 'just now' : `${formatLength(seconds)} ago`;
}

/** YYYY-MM-DD */
export function dayOf(timeMs: number, timeZone: string): string {
  return new Date(timeMs).toLocaleDateString('sv', { timeZone });
}

/** "50 Hz" */
export function formatRate(rateHz: number | null): string {
  return rateHz === null ? '–' : `${Number(rateHz.toPrecision(3))} Hz`;
}

/** "850 kB", "1.2 GB" */
export function formatBytes(bytes: number): string {
  if (bytes < 999_500) return `${Math.ceil(bytes / 1e3)} kB`;
  return bytes < 999_950_000 ? `${(bytes / 1e6).toFixed(1)} MB` : `${(bytes / 1e9).toFixed(1)} GB`;
}

/** "1.3521, 103.8198". Four decimals are about 10 m. */
export function formatPosition(
  { lat, lon }: { readonly lat: number; readonly lon: number },
  decimals: number = 4,
): string {
  return `${lat.toFixed(decimals)}, ${lon.toFixed(decimals)}`;
}
