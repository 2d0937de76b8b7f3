// The fast path of the CSV reader, in AssemblyScript, compiled to WebAssembly SIMD. It takes only plain rows and
// plain decimals; row-scanner.ts does the rest, and lays out the memory.

const QUOTE: u8 = 34;
const LINE_FEED: u8 = 10;
const CARRIAGE_RETURN: u8 = 13;
const MINUS: u8 = 45;
const ZERO: u8 = 48;
/** A whole number of up to 15 digits is exact in a double, so one division rounds as `Number()` does. */
const MAX_DIGITS: u32 = 15;
/** As many as fit in 63 bits. */
const MAX_LONG_DIGITS: u32 = 18;
/** The greatest power of ten that is exact in a double. */
const MAX_DECIMALS: u32 = 22;
/** A time with a fraction has more, and its reader wants its text. */
const MAX_LONG_WHOLE_DIGITS: i32 = 6;
/** The kinds of cell in a plan, beside 1 for a number. */
const TEXT: u32 = 0;
const THOUSANDS: u32 = 2;

/** A bit for each of the 64 bytes at `at` that equals a byte of `wanted`. */
function maskOf(at: usize, wanted: v128): u64 {
  return (
    (i8x16.bitmask(i8x16.eq(v128.load(at), wanted)) as u64) |
    ((i8x16.bitmask(i8x16.eq(v128.load(at, 16), wanted)) as u64) << 16) |
    ((i8x16.bitmask(i8x16.eq(v128.load(at, 32), wanted)) as u64) << 32) |
    ((i8x16.bitmask(i8x16.eq(v128.load(at, 48), wanted)) as u64) << 48)
  );
}

function stopsIn(bytes: v128): u64 {
  const lineEnds = v128.or(i8x16.eq(bytes, i8x16.splat(LINE_FEED)), i8x16.eq(bytes, i8x16.splat(CARRIAGE_RETURN)));
  return i8x16.bitmask(v128.or(lineEnds, i8x16.eq(bytes, i8x16.splat(QUOTE)))) as u64;
}

/** A bit for each of the 64 bytes at `at` that is a line end or a quote. */
function stopMaskOf(at: usize): u64 {
  return (
    stopsIn(v128.load(at)) |
    (stopsIn(v128.load(at, 16)) << 16) |
    (stopsIn(v128.load(at, 32)) << 32) |
    (stopsIn(v128.load(at, 48)) << 48)
  );
}

/** The number that 16 digits spell. */
function valueOfDigits(digits: v128): i64 {
  const pairs = i16x8.add(i16x8.mul(v128.and(digits, i16x8.splat(255)), i16x8.splat(10)), i16x8.shr_u(digits, 8));
  const fours = i32x4.dot_i16x8_s(pairs, i32x4.splat(0x0001_0064));
  const eights = i32x4.dot_i16x8_s(i16x8.narrow_i32x4_u(fours, fours), i32x4.splat(0x0001_2710));
  return (i32x4.extract_lane(eights, 0) as i64) * 100_000_000 + i32x4.extract_lane(eights, 1);
}

/** The value of a cell like `-12.5`, or NaN for anything else. */
function plainDecimal(cellStart: usize, end: usize, decimalMark: u8, powersOfTen: usize): f64 {
  const isNegative = load<u8>(cellStart) === MINUS;
  const length = ((end - cellStart) as i32) - (isNegative as i32);
  const bytes = v128.load(cellStart + (isNegative as usize));
  const digits = i8x16.sub(bytes, i8x16.splat(ZERO));
  const others = ~i8x16.bitmask(i8x16.le_u(digits, i8x16.splat(9))) & ((1 << length) - 1);
  const hasMark = (others !== 0) as i32;
  const markAt = ctz(others | (1 << length));
  const count = length - hasMark;
  const marks = i8x16.bitmask(i8x16.eq(bytes, i8x16.splat(decimalMark)));
  if (((count - 1) as u32) >= MAX_DIGITS || others !== (marks & (1 << markAt) & ((1 << length) - 1))) return f64.NaN;

  // Moves the digits to the right end, leaving the mark out. An index below 0 picks a zero.
  const places = i8x16.add(
    i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15),
    i8x16.splat((count - 16) as i8),
  );
  const aligned = i8x16.swizzle(digits, i8x16.sub(places, i8x16.ge_s(places, i8x16.splat(markAt as i8))));
  const size = (valueOfDigits(aligned) as f64) / load<f64>(powersOfTen + ((count - markAt) << 3));
  return reinterpret<f64>(reinterpret<u64>(size) | ((isNegative as u64) << 63));
}

/** The last `count` bytes before `end` as digits, with zeros in front. A byte that is no digit gives more than 9. */
function lastDigits(end: usize, count: i32): v128 {
  const isWanted = i8x16.lt_s(i8x16(15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0), i8x16.splat(count as i8));
  return v128.and(i8x16.sub(v128.load(end - 16), i8x16.splat(ZERO)), isWanted);
}

function areDigits(digits: v128): bool {
  return !v128.any_true(i8x16.gt_u(digits, i8x16.splat(9)));
}

/** The upper 26 bits of a double, so that products of such halves are exact (Dekker). */
function upperHalf(value: f64): f64 {
  const spread = value * 134217729;
  return spread - (spread - value);
}

/** `whole / power`, correctly rounded, or NaN if it is too near the middle of two doubles to be sure. */
function roundedQuotient(whole: i64, power: f64): f64 {
  const high = whole as f64;
  const low = (whole - (high as i64)) as f64;
  const quotient = high / power;
  const product = quotient * power;
  const a = upperHalf(quotient);
  const b = upperHalf(power);
  const productError = a * b - product + a * (power - b) + (quotient - a) * b + (quotient - a) * (power - b);
  const rest = (high - product - productError + low) / power;
  const rounded = quotient + rest * (1 + 1e-9);
  return rounded === quotient + rest * (1 - 1e-9) ? rounded : f64.NaN;
}

/** The value of a cell like `-0.6761626999999999`, or NaN. Printing a float as a double gives such cells. */
function longDecimal(cellStart: usize, end: usize, decimalMark: u8, powersOfTen: usize): f64 {
  const isNegative = load<u8>(cellStart) === MINUS;
  const start = cellStart + (isNegative as usize);
  const markAt = ctz(i8x16.bitmask(i8x16.eq(v128.load(start), i8x16.splat(decimalMark))));
  const decimals = ((end - start) as i32) - markAt - 1;
  if (markAt > MAX_LONG_WHOLE_DIGITS || ((decimals - 1) as u32) >= MAX_DECIMALS) return f64.NaN;
  const wholeDigits = lastDigits(start + markAt, markAt);
  const highDigits = lastDigits(end - 16, decimals - 16);
  const lowDigits = lastDigits(end, decimals);
  if (!areDigits(i8x16.max_u(wholeDigits, i8x16.max_u(highDigits, lowDigits)))) return f64.NaN;
  const whole = valueOfDigits(wholeDigits);
  const high = valueOfDigits(highDigits);
  if (high >= 100 || (whole > 0 && ((markAt + decimals) as u32) > MAX_LONG_DIGITS)) return f64.NaN;
  const power = load<f64>(powersOfTen + (decimals << 3));
  const scaled = whole * (min(power, 1e18) as i64) + high * 10_000_000_000_000_000 + valueOfDigits(lowDigits);
  const size = roundedQuotient(scaled, power);
  return reinterpret<f64>(reinterpret<u64>(size) | ((isNegative as u64) << 63));
}

/** A thousandth of a cell of 16 to 19 digits, rounded to a whole number; NaN for any other cell. */
function roundedThousands(start: usize, end: usize): f64 {
  const length = (end - start) as i32;
  if (length > 19) return f64.NaN;
  const thousands = lastDigits(end - 3, length - 3);
  if (!areDigits(i8x16.max_u(thousands, lastDigits(end, 3)))) return f64.NaN;
  const roundsUp = load<u8>(end - 3) >= ZERO + 5;
  return (valueOfDigits(thousands) + (roundsUp as i64)) as f64;
}

function isSameText(start: usize, end: usize, otherStart: usize, otherEnd: usize): bool {
  if (end - start !== otherEnd - otherStart) return false;
  for (let done: usize = 0; start + done < end; done += 16) {
    const differing = i8x16.bitmask(i8x16.ne(v128.load(start + done), v128.load(otherStart + done)));
    if (differing !== 0) return start + done + ctz(differing) >= end;
  }
  return true;
}

/**
 * Scans rows from `rowStarts[row]` on, and gives the number of the row at which it stopped: the batch is full, the
 * text has ended, or that row has a quote or another number of fields. A line end must stand at `end`.
 *
 * `plan` has two numbers for each wanted cell: its field, and its kind. `cells` has for each of them
 * `batchRows` starts, ends and values. The value of a text is 1 if it equals the one above it, else 0.
 */
export function scanRows(
  firstRow: i32,
  end: usize,
  delimiter: u8,
  decimalMark: u8,
  fieldCount: i32,
  lastWantedField: i32,
  powersOfTen: usize,
  plan: usize,
  planEnd: usize,
  fieldStarts: usize,
  rowStarts: usize,
  cells: usize,
  batchRows: i32,
): i32 {
  const delimiters = i8x16.splat(delimiter);
  let row = firstRow;
  let at = load<u32>(rowStarts + (row << 2)) as usize;
  while (row < batchRows && at < end) {
    store<u32>(fieldStarts, at);
    let fields = 1;
    let stops: u64 = 0;
    for (; stops === 0; at += 64) {
      stops = stopMaskOf(at);
      let found = maskOf(at, delimiters) & (stops - 1) & ~stops;
      for (; found !== 0 && fields <= lastWantedField + 1; found &= found - 1) {
        store<u32>(fieldStarts + (fields++ << 2), at + (ctz(found) as usize) + 1);
      }
      fields += popcnt(found) as i32;
    }
    at += (ctz(stops) as usize) - 64;
    const stop = load<u8>(at);
    if (stop === QUOTE || fields !== fieldCount) break;
    if (fields === lastWantedField + 1) store<u32>(fieldStarts + (fields << 2), at + 1);

    let column = cells;
    for (let step = plan; step < planEnd; step += 8, column += batchRows << 4) {
      const field = fieldStarts + (load<u32>(step) << 2);
      const cellStart = load<u32>(field) as usize;
      const cellEnd = (load<u32>(field, 4) as usize) - 1;
      const starts = column + (row << 2);
      const ends = starts + (batchRows << 2);
      store<u32>(starts, cellStart);
      store<u32>(ends, cellEnd);
      const kind = load<u32>(step, 4);
      const length = (cellEnd - cellStart) as u32;
      let value: f64;
      if (kind === TEXT) {
        value = (row > 0 && isSameText(cellStart, cellEnd, load<u32>(starts - 4), load<u32>(ends - 4))) as f64;
      } else if (kind === THOUSANDS && length > MAX_DIGITS) {
        value = roundedThousands(cellStart, cellEnd);
      } else if (length > MAX_DIGITS + 1 + ((load<u8>(cellStart) === MINUS) as u32)) {
        value = longDecimal(cellStart, cellEnd, decimalMark, powersOfTen);
      } else {
        value = plainDecimal(cellStart, cellEnd, decimalMark, powersOfTen);
      }
      store<f64>(column + ((batchRows + row) << 3), value);
    }

    at += stop === CARRIAGE_RETURN && load<u8>(at, 1) === LINE_FEED ? 2 : 1;
    store<u32>(rowStarts + (++row << 2), at);
  }
  return row;
}
