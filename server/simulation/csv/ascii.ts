// Each function writes at `at` and returns the offset after what it wrote. No strings are made on the way.

export const COMMA = 44;
const POINT = 46;
const ZERO = 48;

/** Exactly `digits` digits of a value from 0 to 2^31 − 1, padded with zeros. */
export function writeDigits(bytes: Uint8Array, at: number, value: number, digits: number): number {
  let rest = value | 0;
  for (let i = at + digits - 1; i >= at; i--) {
    const tens = (rest / 10) | 0;
    bytes[i] = ZERO + rest - tens * 10;
    rest = tens;
  }
  return at + digits;
}

/** A value from 0 to 2^31 − 1, and the byte that follows it. */
export function writeInteger(bytes: Uint8Array, at: number, value: number, separator: number): number {
  let digits = 1;
  for (let limit = 10; value >= limit; limit *= 10) digits++;
  bytes[writeDigits(bytes, at, value, digits)] = separator;
  return at + digits + 1;
}

const POWERS_OF_TEN = [1, 10, 100, 1000, 10_000, 100_000, 1_000_000];

/** `scaled` / 10^`decimals` with that many decimals, and a comma. */
export function writeDecimal(bytes: Uint8Array, at: number, scaled: number, decimals: number): number {
  const whole = (scaled / POWERS_OF_TEN[decimals]) | 0;
  const fractionAt = writeInteger(bytes, at, whole, POINT);
  const end = writeDigits(bytes, fractionAt, scaled - whole * POWERS_OF_TEN[decimals], decimals);
  bytes[end] = COMMA;
  return end + 1;
}

export function writeText(bytes: Uint8Array, at: number, text: string): number {
  for (let i = 0; i < text.length; i++) bytes[at + i] = text.charCodeAt(i);
  return at + text.length;
}
