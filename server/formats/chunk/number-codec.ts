/**
 * A lossless code for a column of doubles that are mostly short decimals close to their neighbours.
 * The first byte is the number of decimals, or `THOUSANDS`. Each value then has one LEB128 token: 0 is missing,
 * 1 announces the double's own 8 bytes, and any other is 2 + the zigzag difference of the scaled whole numbers.
 * `decode_numbers` in the migration of the SQL views reads the same bytes in SQL.
 */
import type { ByteWriter } from '../byte-writer.ts';

const MISSING = 0;
const RAW = 1;
const FIRST_DIFFERENCE = 2;

/** Values are multiples of 1,000, as are times in whole seconds. */
const THOUSANDS = 255;
const POWERS_OF_TEN = [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9];
/** Keeps every token exact in a double, and within eight bytes. */
const MAX_SCALED = 2 ** 50;
const MAX_BYTES_PER_VALUE = 9;
const SAMPLED_VALUES = 24;

/** The fewest decimals that fit a sample. A value that needs more is stored raw, so a miss costs only space. */
function chooseDecimals(values: Float64Array): number {
  const stride = Math.ceil(values.length / SAMPLED_VALUES);
  let decimals = 0;
  let thousands = true;
  for (let i = 0; i < values.length; i += stride) {
    const value = values[i];
    if (Number.isNaN(value)) continue;
    thousands &&= value > 1e9 && Number.isInteger(value / 1000);
    let needed = decimals;
    while (
      needed < POWERS_OF_TEN.length &&
      Math.round(value * POWERS_OF_TEN[needed]) / POWERS_OF_TEN[needed] !== value
    ) {
      needed++;
    }
    if (needed < POWERS_OF_TEN.length) decimals = needed;
  }
  return thousands && values[0] > 1e9 ? THOUSANDS : decimals;
}

export function encodeNumbers(values: Float64Array, out: ByteWriter): void {
  const decimals = chooseDecimals(values);
  const scale = decimals === THOUSANDS ? 0.001 : POWERS_OF_TEN[decimals];
  out.reserve(1 + values.length * MAX_BYTES_PER_VALUE);
  const { bytes } = out;
  let at = out.length;
  bytes[at++] = decimals;
  let previous = 0;
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    const scaled = Math.floor(value * scale + 0.5);
    const restored = decimals === 0 ? scaled : decimals === THOUSANDS ? scaled * 1000 : scaled / scale;
    if (restored === value && Math.abs(scaled) < MAX_SCALED) {
      const difference = scaled - previous;
      previous = scaled;
      if (Math.abs(difference) < 2 ** 28) {
        let token = ((difference << 1) ^ (difference >> 31)) + FIRST_DIFFERENCE;
        for (; token > 127; token >>= 7) bytes[at++] = token | 128;
        bytes[at++] = token;
      } else {
        let token = (difference < 0 ? -2 * difference - 1 : 2 * difference) + FIRST_DIFFERENCE;
        for (; token > 127; token = Math.floor(token / 128)) bytes[at++] = (token % 128) | 128;
        bytes[at++] = token;
      }
    } else if (Number.isNaN(value)) {
      bytes[at++] = MISSING;
    } else {
      bytes[at++] = RAW;
      at = bytes.writeDoubleLE(value, at);
    }
  }
  out.length = at;
}

export function decodeNumbers(bytes: Buffer, start: number, count: number): Float64Array {
  const values = new Float64Array(count);
  let at = start;
  const decimals = bytes[at++];
  const scale = decimals === THOUSANDS ? 1000 : POWERS_OF_TEN[decimals];
  const divides = decimals !== THOUSANDS && decimals > 0;
  let scaled = 0;
  for (let i = 0; i < count; i++) {
    let byte = bytes[at++];
    let token = byte & 127;
    for (let shift = 7; byte > 127 && shift < 28; shift += 7) {
      byte = bytes[at++];
      token |= (byte & 127) << shift;
    }
    if (byte > 127) {
      let wideToken = token - FIRST_DIFFERENCE;
      for (let weight = 2 ** 28; byte > 127; weight *= 128) {
        byte = bytes[at++];
        wideToken += (byte & 127) * weight;
      }
      scaled += wideToken % 2 === 0 ? wideToken / 2 : -(wideToken + 1) / 2;
    } else if (token >= FIRST_DIFFERENCE) {
      token -= FIRST_DIFFERENCE;
      scaled += (token >> 1) ^ -(token & 1);
    } else {
      values[i] = token === RAW ? bytes.readDoubleLE(at) : Number.NaN;
      if (token === RAW) at += 8;
      continue;
    }
    values[i] = divides ? scaled / scale : scaled * scale;
  }
  return values;
}
