import { COMMA, writeInteger, writePadded, writeShort, writeText } from '../csv/ascii.ts';
import { ACTIVITIES } from './activities.ts';
import { type LabelledSamples, type MotionOptions, simulateMotion } from './simulate-motion.ts';

export interface MotionUser extends MotionOptions {
  /** Plain ASCII with no comma or quote. Defaults to the index plus one. */
  readonly user?: string;
}

const HEADER = 'user,activity,timestamp,x,y,z\n';
const ROWS_A_CHUNK = 16_384;
/** The most that a row takes beside its user. */
const ROW_BYTES = 64;
const MINUS = 45;
const POINT = 46;
const NEWLINE = 10;

function writeAxis(out: DataView, at: number, value: number, separator: number): number {
  const thousandths = Math.round(Math.abs(value) * 1000);
  const whole = (thousandths / 1000) | 0;
  out.setUint8(at, MINUS);
  const end = writeShort(out, value < 0 ? at + 1 : at, whole, POINT);
  return writePadded(out, end, thousandths - whole * 1000, 3, separator);
}

function writeTime(out: DataView, at: number, timeMs: number): number {
  if (timeMs < 10_000) return writeShort(out, at, timeMs, COMMA);
  const high = Math.floor(timeMs / 10_000);
  return writePadded(out, writeInteger(out, at, high, COMMA) - 1, timeMs - high * 10_000, 4, COMMA);
}

function* rowsOf(user: string, { timeMs, x, y, z, activity }: LabelledSamples): Generator<Uint8Array> {
  const prefixes = ACTIVITIES.map((name) => `${user},${name},`);
  for (let start = 0; start < timeMs.length; start += ROWS_A_CHUNK) {
    const end = Math.min(start + ROWS_A_CHUNK, timeMs.length);
    const out = new DataView(new ArrayBuffer((end - start) * (ROW_BYTES + user.length)));
    let at = 0;
    for (let i = start; i < end; i++) {
      at = writeTime(out, writeText(out, at, prefixes[activity[i]]), timeMs[i]);
      at = writeAxis(out, writeAxis(out, writeAxis(out, at, x[i], COMMA), y[i], COMMA), z[i], NEWLINE);
    }
    yield new Uint8Array(out.buffer, 0, at);
  }
}

/**
 * Synthetic motion as CSV, header first, with times in milliseconds and axes in m/s².
 * Every chunk ends with a whole line, and is the caller's to keep.
 */
export function* simulateMotionCsv(users: Iterable<MotionUser>): Generator<Uint8Array> {
  yield new TextEncoder().encode(HEADER);
  for (const options of users) yield* rowsOf(options.user ?? String(options.index + 1), simulateMotion(options));
}
