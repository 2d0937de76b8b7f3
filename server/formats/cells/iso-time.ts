import { HOUR_MS, MINUTE_MS, SECOND_MS } from '../../core/time-zone.ts';
import { dateMs } from './written-time.ts';

const [ZERO, DASH, COLON, DOT, PLUS, SPACE, LETTER_T, LETTER_Z] = Buffer.from('0-:.+ TZ');

function twoDigits(bytes: Uint8Array, at: number): number {
  const tens = bytes[at] - ZERO;
  const ones = bytes[at + 1] - ZERO;
  return tens >>> 0 < 10 && ones >>> 0 < 10 ? 10 * tens + ones : -10_000;
}

/**
 * Reads the common spelling of a time, `2016-07-11T08:30:00.123+08:00`, straight from bytes. It is a short cut only:
 * `parseWrittenTime` gives the same for these, and reads all the others.
 */
export class IsoTimeReader {
  wallMs = 0;
  /** NaN if none is written. */
  offsetMs = 0;

  /** The day whose first ten bytes are at `at`, or NaN. */
  static dateAt(bytes: Uint8Array, at: number): number {
    if (bytes[at + 4] !== DASH || bytes[at + 7] !== DASH) return Number.NaN;
    const year = 100 * twoDigits(bytes, at) + twoDigits(bytes, at + 2);
    return dateMs(year, twoDigits(bytes, at + 5), twoDigits(bytes, at + 8));
  }

  /** Whether the cell has this spelling; if so, `wallMs` and `offsetMs` are set. */
  read(bytes: Uint8Array, start: number, end: number): boolean {
    if (end - start < 19 || (bytes[start + 10] !== LETTER_T && bytes[start + 10] !== SPACE)) return false;
    return this.readClock(bytes, start + 11, end, IsoTimeReader.dateAt(bytes, start));
  }

  /** The same, for a time of day whose date stands elsewhere. */
  readClock(bytes: Uint8Array, start: number, end: number, dayMs: number): boolean {
    if (end - start < 8 || Number.isNaN(dayMs) || bytes[start + 2] !== COLON || bytes[start + 5] !== COLON)
      return false;
    const hours = twoDigits(bytes, start);
    const minutes = twoDigits(bytes, start + 3);
    const seconds = twoDigits(bytes, start + 6);
    if (hours >>> 0 > 23 || minutes >>> 0 > 59 || seconds >>> 0 > 59) return false;
    let ms = hours * HOUR_MS + minutes * MINUTE_MS + seconds * SECOND_MS;
    let at = start + 8;
    if (at < end && bytes[at] === DOT) {
      for (let weight = 100; ++at < end && (bytes[at] - ZERO) >>> 0 < 10; weight = (weight / 10) | 0) {
        ms += weight * (bytes[at] - ZERO);
      }
      if (at === start + 9) return false;
    }
    this.wallMs = dayMs + ms;
    return this.readOffset(bytes, at, end);
  }

  private readOffset(bytes: Uint8Array, at: number, end: number): boolean {
    if (at === end || (at + 1 === end && bytes[at] === LETTER_Z)) {
      this.offsetMs = at === end ? Number.NaN : 0;
      return true;
    }
    if (at + 6 !== end || (bytes[at] !== PLUS && bytes[at] !== DASH) || bytes[at + 3] !== COLON) return false;
    const hours = twoDigits(bytes, at + 1);
    const minutes = twoDigits(bytes, at + 4);
    this.offsetMs = (bytes[at] === PLUS ? 1 : -1) * (hours * HOUR_MS + minutes * MINUTE_MS);
    return hours >>> 0 <= 18 && minutes >>> 0 <= 59;
  }
}
