const [ZERO, MINUS, PLUS, LETTER_E] = Buffer.from('0-+e');
const EXACT_POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, exponent) => Number(`1e${exponent}`));

/**
 * The value of a cell like `-0.6761626999999999` or `1.004350185E-1`, exactly as `Number()` gives it; NaN for any other
 * spelling. The kernel takes no exponent, no quoted row and few of the longest numbers.
 */
export function decimalAt(bytes: Buffer, start: number, end: number, decimalMark: number): number {
  let at = bytes[start] === MINUS ? start + 1 : start;
  const first = at;
  let digits = 0;
  let markAt = -1;
  for (; at < end; at++) {
    const digit = bytes[at] - ZERO;
    if (digit >>> 0 < 10) digits = 10 * digits + digit;
    else if (bytes[at] === decimalMark && markAt < 0) markAt = at;
    else break;
  }
  if (at - first <= (markAt < 0 ? 0 : 1)) return Number.NaN;
  let exponent = markAt < 0 ? 0 : markAt + 1 - at;
  if (at < end) {
    if ((bytes[at++] | 32) !== LETTER_E) return Number.NaN;
    const sign = bytes[at] === MINUS ? -1 : 1;
    if (bytes[at] === MINUS || bytes[at] === PLUS) at++;
    if (at >= end) return Number.NaN;
    let written = 0;
    for (; at < end && (bytes[at] - ZERO) >>> 0 < 10; at++) written = 10 * written + bytes[at] - ZERO;
    if (at < end) return Number.NaN;
    exponent += sign * written;
  }
  // With both factors exact, one operation rounds correctly.
  if (digits > Number.MAX_SAFE_INTEGER || Math.abs(exponent) >= EXACT_POWERS_OF_TEN.length) {
    const text = bytes.toString('latin1', start, end);
    return Number(bytes[markAt] === 44 ? text.replace(',', '.') : text);
  }
  const size = exponent < 0 ? digits / EXACT_POWERS_OF_TEN[-exponent] : digits * EXACT_POWERS_OF_TEN[exponent];
  return first > start ? -size : size;
}

/** A thousandth of a cell of 16 to 19 digits, rounded to a whole number; NaN for any other cell. */
export function thousandsAt(bytes: Buffer, start: number, end: number): number {
  if (end - start < 16 || end - start > 19) return Number.NaN;
  let high = 0;
  let low = 0;
  let isDigits = true;
  for (let at = start; at < end; at++) {
    const digit = bytes[at] - ZERO;
    isDigits &&= digit >>> 0 < 10;
    if (at < end - 9) high = 10 * high + digit;
    else low = 10 * low + digit;
  }
  return isDigits ? high * 1e6 + Math.round(low / 1000) : Number.NaN;
}
