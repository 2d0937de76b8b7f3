/** Writes numbers and times as ASCII, with no string in between. Each function gives the offset after its text. */
import { DAY_MS, formatDay } from '../../core/time-zone.ts';

const [ZERO, DOT, MINUS, COLON, LETTER_Z] = Buffer.from('0.-:Z');

/** No function here writes more. */
export const MAX_NUMBER_BYTES = 32;

/** Exactly `count` digits of a number below 2³¹, with leading zeros. */
function writeDigits(bytes: Buffer, at: number, number: number, count: number): number {
  let rest = number | 0;
  for (let place = at + count - 1; place >= at; place--) {
    const next = (rest / 10) | 0;
    bytes[place] = ZERO + rest - 10 * next;
    rest = next;
  }
  return at + count;
}

/** A whole number from 0 to 2⁵³. */
function writeWhole(bytes: Buffer, at: number, number: number): number {
  if (number < 10) {
    bytes[at] = ZERO + number;
    return at + 1;
  }
  if (number >= 1e9) {
    const high = Math.floor(number / 1e9);
    return writeDigits(bytes, writeWhole(bytes, at, high), number - high * 1e9, 9);
  }
  let count = 2;
  for (let limit = 100; limit <= number; limit *= 10) count++;
  return writeDigits(bytes, at, number, count);
}

/** `units / scale`, where `scale` has `decimals` zeros. */
function writeScaled(bytes: Buffer, start: number, units: number, scale: number, decimals: number): number {
  let at = start;
  if (units < 0) bytes[at++] = MINUS;
  const whole = Math.floor(Math.abs(units) / scale);
  at = writeWhole(bytes, at, whole);
  bytes[at] = DOT;
  return writeDigits(bytes, at + 1, Math.abs(units) - whole * scale, decimals);
}

function withoutTrailingZeros(bytes: Buffer, end: number): number {
  let at = end;
  while (bytes[at - 1] === ZERO) at--;
  return bytes[at - 1] === DOT ? at - 1 : at;
}

export function writeHundredths(bytes: Buffer, at: number, hundredths: number): number {
  return writeScaled(bytes, at, hundredths, 100, 2);
}

/** The shortest decimal that reads back as the same double. */
export function writeNumber(bytes: Buffer, at: number, value: number): number {
  if (value >= 0 && value < 1e15 && Math.floor(value) === value) return writeWhole(bytes, at, value);
  const units = Math.floor(value * 1e7 + 0.5);
  if (units / 1e7 !== value || Math.abs(units) >= 1e15) return at + bytes.write(String(value), at, 'latin1');
  return withoutTrailingZeros(bytes, writeScaled(bytes, at, units, 1e7, 7));
}

/** Seconds, with decimals only where the time has milliseconds. */
export function writeEpochSeconds(bytes: Buffer, at: number, timeMs: number): number {
  const seconds = timeMs / 1000;
  if (Math.floor(seconds) === seconds) return writeWhole(bytes, at, seconds);
  return withoutTrailingZeros(bytes, writeScaled(bytes, at, timeMs, 1000, 3));
}

let lastDay = Number.NaN;
let lastDayText = '';

/** As `Date.toISOString` does. */
export function writeIsoTime(bytes: Buffer, start: number, timeMs: number): number {
  const day = Math.floor(timeMs / DAY_MS);
  if (day !== lastDay) {
    lastDay = day;
    lastDayText = `${formatDay(day)}T`;
  }
  let at = start;
  for (let i = 0; i < lastDayText.length; i++) bytes[at++] = lastDayText.charCodeAt(i);
  const ms = (timeMs - day * DAY_MS) | 0;
  bytes[writeDigits(bytes, at, ms / 3_600_000, 2)] = COLON;
  bytes[writeDigits(bytes, at + 3, ((ms / 60_000) | 0) % 60, 2)] = COLON;
  bytes[writeDigits(bytes, at + 6, ((ms / 1000) | 0) % 60, 2)] = DOT;
  bytes[writeDigits(bytes, at + 9, ms % 1000, 3)] = LETTER_Z;
  return at + 13;
}
