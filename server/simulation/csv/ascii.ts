// Each function writes at `at` and returns the offset after what it wrote. Digits go out four at a time from a
// table, so a write may spill up to three bytes past its end, for the next one to overwrite.

export const COMMA = 44;
const POINT = 46;

/** "0000" to "9999", each as one little-endian word. */
const FOUR_DIGITS = Int32Array.from({ length: 10_000 }, (_, value) =>
  [...String(value).padStart(4, '0')].reduce((word, digit, i) => word | (digit.charCodeAt(0) << (8 * i)), 0),
);

/** A value under 10,000 as exactly `digits` digits, from 1 to 4, and the byte that follows them. */
export function writePadded(out: DataView, at: number, value: number, digits: number, separator: number): number {
  out.setInt32(at, FOUR_DIGITS[value] >> (32 - 8 * digits), true);
  out.setUint8(at + digits, separator);
  return at + digits + 1;
}

/** A value under 10,000, and the byte that follows it. */
export function writeShort(out: DataView, at: number, value: number, separator: number): number {
  return writePadded(out, at, value, value < 100 ? (value < 10 ? 1 : 2) : value < 1000 ? 3 : 4, separator);
}

/** A whole number from 0 to 10^12 − 1, and the byte that follows it. */
export function writeInteger(out: DataView, at: number, value: number, separator: number): number {
  if (value < 10_000) return writeShort(out, at, value | 0, separator);
  const high = (value / 10_000) | 0;
  const end = high < 10_000 ? writeShort(out, at, high, separator) : writeInteger(out, at, high, separator);
  return writePadded(out, end - 1, (value - high * 10_000) | 0, 4, separator);
}

/** A positive number of hundredths, cut to one or two decimals, and a comma. */
export function writeReading(out: DataView, at: number, hundredths: number, decimals: 1 | 2): number {
  const whole = (hundredths / 100) | 0;
  const end = writePadded(out, writeShort(out, at, whole, POINT), hundredths - whole * 100, 2, COMMA) - 2 + decimals;
  out.setUint8(end - 1, COMMA);
  return end;
}

/** A positive coordinate with six decimals, and a comma. */
export function writeDegrees(out: DataView, at: number, microdegrees: number): number {
  const hundredths = (microdegrees / 10_000) | 0;
  return writePadded(out, writeReading(out, at, hundredths, 2) - 1, microdegrees - hundredths * 10_000, 4, COMMA);
}

export function writeText(out: DataView, at: number, text: string): number {
  for (let i = 0; i < text.length; i++) out.setUint8(at + i, text.charCodeAt(i));
  return at + text.length;
}
