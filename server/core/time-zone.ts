import { UserError } from './errors.ts';
import { quoted } from './wording.ts';

export const SECOND_MS = 1000;
export const MINUTE_MS = 60 * SECOND_MS;
export const HOUR_MS = 60 * MINUTE_MS;
export const DAY_MS = 24 * HOUR_MS;

/** A UTC day on which a zone's offset may change once. */
interface DayOffsets {
  readonly beforeMs: number;
  readonly afterMs: number;
  readonly changeAtMs: number;
}

/** Converts between instants and wall times, which are clock readings counted as if they were UTC. */
export class TimeZone {
  private static readonly known = new Map<string, TimeZone>();
  private readonly format?: Intl.DateTimeFormat;
  private readonly fixedOffsetMs: number = 0;
  // Asking Intl takes microseconds, too long to do for every row.
  private readonly days = new Map<number, DayOffsets>();

  /** `name` is an IANA zone, or a fixed offset such as `+08:00` or `UTC+8`. */
  constructor(name: string) {
    const fixedOffsetMs = parseOffsetMs(name);
    if (fixedOffsetMs !== undefined) {
      this.fixedOffsetMs = fixedOffsetMs;
      return;
    }
    try {
      this.format = new Intl.DateTimeFormat('en-US', { timeZone: name, timeZoneName: 'longOffset' });
    } catch {
      throw new UserError('usage', `${quoted(name)} is not a time zone. Give one like Asia/Singapore or +08:00.`);
    }
  }

  /** One instance for each name, since making one and looking up its days is slow. */
  static named(name: string): TimeZone {
    const zone = TimeZone.known.get(name) ?? new TimeZone(name);
    TimeZone.known.set(name, zone);
    return zone;
  }

  offsetMsAt(timeMs: number): number {
    if (this.format === undefined) return this.fixedOffsetMs;
    const day = Math.floor(timeMs / DAY_MS);
    let offsets = this.days.get(day);
    if (offsets === undefined) {
      offsets = lookUpDay(this.format, day);
      this.days.set(day, offsets);
    }
    return timeMs < offsets.changeAtMs ? offsets.beforeMs : offsets.afterMs;
  }

  /** When clocks first show `wallMs`. A time that they skip is read with the offset from before the change. */
  firstInstant(wallMs: number): number {
    return this.instantWithOffsetAt(wallMs, -DAY_MS) ?? this.lastInstant(wallMs);
  }

  /** When clocks last show `wallMs`: later than `firstInstant` only in the hour that is repeated. */
  lastInstant(wallMs: number): number {
    return this.instantWithOffsetAt(wallMs, DAY_MS) ?? wallMs - this.offsetMsAt(wallMs - DAY_MS);
  }

  /** The local day of an instant, in days since 1970. */
  dayNumberOf(timeMs: number): number {
    return Math.floor((timeMs + this.offsetMsAt(timeMs)) / DAY_MS);
  }

  private instantWithOffsetAt(wallMs: number, shiftMs: number): number | undefined {
    const offsetMs = this.offsetMsAt(wallMs + shiftMs);
    return this.offsetMsAt(wallMs - offsetMs) === offsetMs ? wallMs - offsetMs : undefined;
  }
}

function lookUpDay(format: Intl.DateTimeFormat, day: number): DayOffsets {
  const offsetAt = (timeMs: number): number => {
    const text = format.format(timeMs);
    return parseOffsetMs(text.slice(text.indexOf('GMT'))) ?? 0;
  };
  let low = day * DAY_MS;
  let high = low + DAY_MS;
  const beforeMs = offsetAt(low);
  const afterMs = offsetAt(high);
  while (beforeMs !== afterMs && high - low > 1) {
    const middle = Math.floor((low + high) / 2);
    if (offsetAt(middle) === beforeMs) low = middle;
    else high = middle;
  }
  return { beforeMs, afterMs, changeAtMs: high };
}

/** The offset that `Z`, `UTC`, `+08:00`, `-0330` or `GMT+8` stands for. */
export function parseOffsetMs(text: string): number | undefined {
  if (/^(z|utc?|gmt)$/i.test(text)) return 0;
  const match = /^(?:utc|gmt)? ?([+\-−])(\d\d?)(?::?([0-5]\d))?(?::([0-5]\d))?$/i.exec(text);
  if (match === null || Number(match[2]) > 18) return undefined;
  const sizeMs = Number(match[2]) * HOUR_MS + Number(match[3] ?? 0) * MINUTE_MS + Number(match[4] ?? 0) * SECOND_MS;
  return match[1] === '+' ? sizeMs : 0 - sizeMs;
}

/** A day number as YYYY-MM-DD. */
export function formatDay(dayNumber: number): string {
  return new Date(dayNumber * DAY_MS).toISOString().slice(0, 10);
}
