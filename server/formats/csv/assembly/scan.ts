// The fast path of the CSV reader, in AssemblyScript, compiled to WebAssembly SIMD. It takes only plain rows and
// plain decimals; row-scanner.ts does the rest, and lays out the memory.

const QUOTE: u8 = 34;
const LINE_FEED: u8 = 10;
const CARRIAGE_RETURN: u8 = 13;
const MINUS: u8 = 45;
const ZERO: u8 = 48;
/** A whole number of up to 15 digits is exact in a double, so one division rounds as `Number()` does. */
const MAX_DIGITS: i32 = 15;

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

/** The value of a cell like `-12.5`, or NaN for anything else. */
function plainDecimal(start: usize, end: usize, decimalMark: u8): f64 {
  const isNegative = load<u8>(start) === MINUS;
  let at = start + (isNegative as usize);
  let digits = (end - at) as i32;
  let whole: u64 = 0;
  let divisor: u64 = 0;
  for (; at < end; at++) {
    const digit = (load<u8>(at) as u32) - ZERO;
    if (digit < 10) {
      whole = whole * 10 + digit;
      divisor *= 10;
    } else if (load<u8>(at) === decimalMark && divisor === 0) {
      divisor = 1;
      digits--;
    } else {
      return f64.NaN;
    }
  }
  if (digits < 1 || digits > MAX_DIGITS) return f64.NaN;
  const size = divisor > 1 ? (whole as i64 as f64) / (divisor as i64 as f64) : (whole as i64 as f64);
  return isNegative ? -size : size;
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
 * `plan` has two numbers for each wanted cell: its field, and 1 if it is a number. `cells` has for each of them
 * `batchRows` starts, ends and values. The value of a text is 1 if it equals the one above it, else 0.
 */
export function scanRows(
  firstRow: i32,
  end: usize,
  delimiter: u8,
  decimalMark: u8,
  fieldCount: i32,
  lastWantedField: i32,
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
      const value =
        load<u32>(step, 4) === 1
          ? plainDecimal(cellStart, cellEnd, decimalMark)
          : ((row > 0 && isSameText(cellStart, cellEnd, load<u32>(starts - 4), load<u32>(ends - 4))) as f64);
      store<f64>(column + ((batchRows + row) << 3), value);
    }

    at += stop === CARRIAGE_RETURN && load<u8>(at, 1) === LINE_FEED ? 2 : 1;
    store<u32>(rowStarts + (++row << 2), at);
  }
  return row;
}
