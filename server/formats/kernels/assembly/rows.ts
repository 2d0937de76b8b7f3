// Writes rows of numbers and texts for output/text-rows.ts, which lays out the memory. Digits are made eight at a
// time and copied sixteen bytes at a time, so every function may overwrite some bytes after its text.

/** Writes what has no short decimal, and gives the offset after it. */
declare function writeLongNumber(at: usize, value: f64): usize;
/** Gives the place of the eleven bytes `YYYY-MM-DDT` for a number of days since 1970. */
declare function placeDay(day: f64): usize;

const TEXT: u32 = 0;
const NUMBER: u32 = 1;
const HUNDREDTHS: u32 = 2;
const EPOCH_SECONDS: u32 = 3;
/** A field is eight words: its values, its kind, its table of texts, a spare, and two pieces: before and after. */
const FIELD_BYTES: usize = 32;
const ZEROS: u64 = 0x3030303030303030;
const MINUS: u8 = 45;
const DOT: u8 = 46;
const DAY_MS: f64 = 86_400_000;

let lastDay: f64 = 0.5;
let lastDayText: usize = 0;

/** A whole number below 2³², as an integer. Cheaper than a conversion, which must check its range. */
function lowBits(whole: f64): u32 {
  return reinterpret<u64>(whole + 4503599627370496) as u32;
}

/** The eight digits of a number below 10⁸, each in a byte, the first in the lowest. */
function eightDigits(number: u32): u64 {
  const high = number / 10_000;
  const fours = (high as u64) | (((number - high * 10_000) as u64) << 32);
  const hundreds = ((fours * 10_486) >> 20) & 0x0000007f0000007f;
  const pairs = hundreds | ((fours - hundreds * 100) << 16);
  const tens = ((pairs * 103) >> 10) & 0x000f000f000f000f;
  return tens | ((pairs - tens * 10) << 8);
}

/** A whole number below 10¹⁵, with a minus if `sign` is negative. */
function writeWhole(start: usize, whole: f64, sign: f64): usize {
  store<u8>(start, MINUS);
  const at = start + ((sign < 0) as usize);
  if (whole < 10) {
    store<u8>(at, 48 + lowBits(whole));
    return at + 1;
  }
  const leading = whole < 1e8 ? whole : floor(whole / 1e8);
  const digits = inline.always(eightDigits(lowBits(leading)));
  const zeros = ctz(digits) >> 3;
  store<u64>(at, (digits | ZEROS) >> (zeros << 3));
  const end = at + 8 - (zeros as usize);
  if (whole < 1e8) return end;
  store<u64>(end, eightDigits(lowBits(whole - leading * 1e8)) | ZEROS);
  return end + 8;
}

/** The shortest decimal that reads back as the same double. */
function writeNumber(start: usize, value: f64): usize {
  const size = abs(value);
  const whole = floor(size);
  if (whole === size && size < 1e15) return writeWhole(start, whole, value);
  // Times in seconds have too many digits for seven decimals, but no more than three.
  const scale: f64 = size < 1e8 ? 1e7 : 1e3;
  const units = nearest(size * scale);
  if (units >= 1e15 || units / scale !== size) return writeLongNumber(start, value);
  const at = writeWhole(start, whole, value);
  const decimals = inline.always(eightDigits(lowBits(units - whole * scale) * (size < 1e8 ? 1 : 10_000)));
  store<u64>(at, decimals | ZEROS);
  store<u8>(at, DOT);
  return at + 8 - ((clz(decimals) >> 3) as usize);
}

function writeHundredths(start: usize, hundredths: f64): usize {
  const whole = floor(abs(hundredths) / 100);
  const at = writeWhole(start, whole, hundredths);
  const rest = lowBits(abs(hundredths) - whole * 100);
  const tens = (rest * 103) >> 10;
  store<u32>(at, 0x303000 + (DOT as u32) + (tens << 8) + ((rest - tens * 10) << 16));
  return at + 3;
}

/** As `Date.toISOString` does. */
function writeIsoTime(at: usize, timeMs: f64): usize {
  const day = floor(timeMs / DAY_MS);
  if (day !== lastDay) {
    lastDay = day;
    lastDayText = placeDay(day);
  }
  v128.store(at, v128.load(lastDayText));
  const ms = lowBits(timeMs - day * DAY_MS);
  const seconds = ms / 1000;
  // The zeros between the pairs become colons.
  const clock = (seconds / 3600) * 1_000_000 + ((seconds / 60) % 60) * 1000 + (seconds % 60);
  store<u64>(at, eightDigits(clock) + 0x30303a30303a3030, 11);
  store<u64>(at, (eightDigits(ms - seconds * 1000) >> 32) + 0x5a3030302e, 19);
  return at + 24;
}

/** A piece is two words: where its bytes are, and how many. */
function writePiece(at: usize, piece: usize): usize {
  const source = load<u32>(piece) as usize;
  const length = load<u32>(piece, 4) as usize;
  v128.store(at, v128.load(source));
  for (let done: usize = 16; done < length; done += 16) v128.store(at + done, v128.load(source + done));
  return at + length;
}

/**
 * Writes rows from `firstRow` on, until they end or the text has passed `limit`. Gives the end of the text, and leaves
 * the number of the next row in the first word of memory. A field's table of texts starts with its missing one.
 */
export function writeRows(
  firstRow: usize,
  rows: usize,
  fields: usize,
  fieldsEnd: usize,
  start: usize,
  limit: usize,
): usize {
  let at = start;
  let row = firstRow;
  for (; row < rows && at < limit; row++) {
    for (let field = fields; field < fieldsEnd; field += FIELD_BYTES) {
      const value = load<f64>(load<u32>(field) + (row << 3));
      const kind = load<u32>(field, 4);
      if (!(abs(value) >= 0)) {
        at = inline.always(writePiece(at, load<u32>(field, 8)));
      } else if (kind === TEXT) {
        at = inline.always(writePiece(at, load<u32>(field, 8) + 8 + (lowBits(value) << 3)));
      } else {
        if (load<u32>(field, 20) !== 0) at = writePiece(at, field + 16);
        if (kind === HUNDREDTHS) at = writeHundredths(at, value);
        else if (kind === NUMBER || kind === EPOCH_SECONDS)
          at = writeNumber(at, kind === NUMBER ? value : value / 1000);
        else at = writeIsoTime(at, value);
        at = inline.always(writePiece(at, field + 24));
      }
    }
  }
  store<u32>(0, row);
  return at;
}
