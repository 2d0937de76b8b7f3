import { lengthOf, type TimeSpan } from './time-window.ts';

export interface TimeTick {
  readonly timeMs: number;
  readonly label: string;
}

/** An IANA zone, or null for a clock that has no dates and counts from some moment, such as a phone's start. */
export type AxisZone = string | null;

const MINUTE_MS = 60_000;
const HOUR_MS = 60 * MINUTE_MS;
const DAY_MS = 24 * HOUR_MS;
const MONTH_MS = 30 * DAY_MS;

const STEPS_MS = [
  ...[1, 2, 5, 10, 20, 50, 100, 200, 500],
  ...[1, 2, 5, 10, 15, 30].map((seconds) => seconds * 1000),
  ...[1, 2, 5, 10, 15, 30].map((minutes) => minutes * MINUTE_MS),
  ...[1, 2, 3, 6, 12].map((hours) => hours * HOUR_MS),
  ...[1, 2, 7, 14].map((days) => days * DAY_MS),
  ...[1, 2, 3, 6, 12, 24, 60, 120, 240, 600, 1200].map((months) => months * MONTH_MS),
];
const FIRST_MONDAY_MS = 4 * DAY_MS;

const offsetFormats = new Map<string, Intl.DateTimeFormat>();

function offsetMsAt(timeMs: number, timeZone: string): number {
  const format =
    offsetFormats.get(timeZone) ?? new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset' });
  offsetFormats.set(timeZone, format);
  const [, sign, hours = 0, minutes = 0, seconds = 0] =
    /GMT([+\-−])(\d+):(\d+)(?::(\d+))?/.exec(format.format(timeMs)) ?? [];
  return (sign === '+' ? 1 : -1) * (+hours * HOUR_MS + +minutes * MINUTE_MS + +seconds * 1000);
}

/** A wall time is a clock reading, counted as if it were UTC. */
function wallMsOf(timeMs: number, timeZone: string): number {
  return timeMs + offsetMsAt(timeMs, timeZone);
}

/** When a day begins; where clocks skip midnight, that is when they do so. */
function startOfDay(wallMs: number, timeZone: string): number {
  const [before, after] = [-DAY_MS, DAY_MS].map((shiftMs) => wallMs - offsetMsAt(wallMs + shiftMs, timeZone));
  return [before, after].find((timeMs) => wallMsOf(timeMs, timeZone) === wallMs) ?? before;
}

function multiples(step: number, origin: number, from: number, until: number): number[] {
  const first = origin + Math.ceil((from - origin) / step) * step;
  return Array.from({ length: Math.floor((until - first) / step) + 1 }, (_, index) => first + index * step);
}

/** Each offset has its own round times, so that an hour which clocks repeat is marked twice. */
function clockTimes(window: TimeSpan, stepMs: number, timeZone: string): number[] {
  return [...new Set(window.map((timeMs) => offsetMsAt(timeMs, timeZone)))].flatMap((offsetMs) =>
    multiples(stepMs, -offsetMs, ...window).filter((timeMs) => offsetMsAt(timeMs, timeZone) === offsetMs),
  );
}

function calendarTimes(window: TimeSpan, stepMs: number, timeZone: string): number[] {
  const [from, until] = [window[0] - DAY_MS, window[1] + DAY_MS];
  const monthOf = (timeMs: number): number => new Date(timeMs).getUTCFullYear() * 12 + new Date(timeMs).getUTCMonth();
  const midnights =
    stepMs < MONTH_MS
      ? multiples(stepMs, FIRST_MONDAY_MS, from, until)
      : multiples(stepMs / MONTH_MS, 0, monthOf(from), monthOf(until)).map((month) => Date.UTC(2000, month - 24_000));
  return midnights
    .map((wallMs) => startOfDay(wallMs, timeZone))
    .filter((timeMs) => timeMs >= window[0] && timeMs <= window[1]);
}

const YEAR = new Intl.DateTimeFormat('en-GB', { timeZone: 'UTC', year: 'numeric' });
const MONTH = new Intl.DateTimeFormat('en-GB', { timeZone: 'UTC', year: 'numeric', month: 'short' });
const DAY = new Intl.DateTimeFormat('en-GB', { timeZone: 'UTC', month: 'short', day: 'numeric' });

/** With as many digits as tell times apart that lie `stepMs` from each other. */
function clockOf(wallMs: number, stepMs: number): string {
  const length = stepMs >= MINUTE_MS ? 5 : stepMs >= 1000 ? 8 : stepMs >= 100 ? 10 : stepMs >= 10 ? 11 : 12;
  return new Date(wallMs).toISOString().slice(-13, length - 13);
}

function elapsedDayOf(timeMs: number): string {
  return `Day ${Math.floor(timeMs / DAY_MS) + 1}`;
}

function labelOf(wallMs: number, stepMs: number): string {
  if (stepMs >= 12 * MONTH_MS) return YEAR.format(wallMs);
  if (stepMs >= MONTH_MS) return MONTH.format(wallMs);
  return stepMs >= DAY_MS || wallMs % DAY_MS === 0 ? DAY.format(wallMs) : clockOf(wallMs, stepMs);
}

/** The shortest round step that is no shorter than this. */
export function roundStepMs(leastMs: number): number {
  return STEPS_MS.find((stepMs) => stepMs >= leastMs) ?? Math.ceil(leastMs / (1200 * MONTH_MS)) * 1200 * MONTH_MS;
}

/** Round times of the zone's clocks and calendar, about `count` of them at most. */
export function timeTicks(window: TimeSpan, count: number, timeZone: AxisZone): TimeTick[] {
  const stepMs = roundStepMs(lengthOf(window) / Math.max(1, count));
  if (timeZone === null) {
    return multiples(stepMs, 0, ...window).map((timeMs) => ({
      timeMs,
      label: timeMs % DAY_MS === 0 && timeMs !== 0 ? elapsedDayOf(timeMs) : clockOf(timeMs, stepMs),
    }));
  }
  const times = (stepMs < DAY_MS ? clockTimes : calendarTimes)(window, stepMs, timeZone);
  return times.map((timeMs) => ({ timeMs, label: labelOf(wallMsOf(timeMs, timeZone), stepMs) }));
}

/** A time as precisely as the window shows it, with its date if the extent is longer than any day. */
export function formatInstant(timeMs: number, window: TimeSpan, extent: TimeSpan, timeZone: AxisZone): string {
  const wallMs = wallMsOf(timeMs, timeZone ?? 'UTC');
  const clock = clockOf(wallMs, lengthOf(window) <= 2 * MINUTE_MS ? 10 : 1000);
  if (lengthOf(extent) <= DAY_MS + HOUR_MS) return clock;
  return `${timeZone === null ? elapsedDayOf(timeMs) : DAY.format(wallMs)} ${clock}`;
}
