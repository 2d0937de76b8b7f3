// The loops of chunk/number-codec.ts, which describes the code. They take four values at a time, and may read and
// write up to 32 bytes past the end of what they are given.

const THOUSANDS: i32 = 255;
const RAW: i32 = 254;
const MAX_DECIMALS: i32 = 9;
/** Adding this to a whole number leaves it in the low bits of the double. */
const LOW_BITS: f64 = 4503599627370496;
const MAX_SPAN: f64 = 2147483646;
const MAX_SCALED: f64 = 1125899906842624;

/** For each control byte: how to pack four words, how to unpack them, and how many bytes they take. */
const PACKINGS = memory.data(256 * 16, 16);
const UNPACKINGS = memory.data(256 * 16, 16);
const LENGTHS = memory.data(256);

for (let control: usize = 0; control < 256; control++) {
  let length: usize = 0;
  for (let byte: usize = 0; byte < 16; byte++) {
    const word = byte >> 2;
    const width = (1 << (((control >> word) & 1) + ((control >> (word + 3)) & 2))) >> 1;
    const isStored = (byte & 3) < (width as usize);
    store<u8>(UNPACKINGS + 16 * control + byte, isStored ? length : 128);
    if (isStored) store<u8>(PACKINGS + 16 * control + length++, byte);
  }
  store<u8>(LENGTHS + control, length);
}

/** Packs the differences of the words, and gives the end of the code. */
function packWords(words: usize, groups: usize, start: usize): usize {
  const zero = i32x4.splat(0);
  let previous = zero;
  let at = start + groups;
  for (let group: usize = 0; group < groups; group++) {
    const current = v128.load(words + (group << 4));
    const difference = i32x4.sub(current, v128.shuffle<i32>(previous, current, 3, 4, 5, 6));
    previous = current;
    const zigzag = v128.xor(i32x4.shl(difference, 1), i32x4.shr_s(difference, 31));
    const fitsNone = i32x4.bitmask(i32x4.eq(zigzag, zero));
    const fitsOne = i32x4.bitmask(i32x4.eq(i32x4.shr_u(zigzag, 8), zero));
    const fitsTwo = i32x4.bitmask(i32x4.eq(i32x4.shr_u(zigzag, 16), zero));
    const control = ((fitsNone ^ fitsOne ^ fitsTwo) | (fitsOne << 4)) ^ 255;
    store<u8>(start + group, control);
    v128.store(at, i8x16.swizzle(zigzag, v128.load(control << 4, PACKINGS)));
    at += load<u8>(control, LENGTHS);
  }
  return at;
}

function unpackWords(start: usize, groups: usize, words: usize): usize {
  const zero = i32x4.splat(0);
  let sums = zero;
  let at = start + groups;
  for (let group: usize = 0; group < groups; group++) {
    const control = load<u8>(start + group) as usize;
    const zigzag = i8x16.swizzle(v128.load(at), v128.load(control << 4, UNPACKINGS));
    at += load<u8>(control, LENGTHS);
    let steps = v128.xor(i32x4.shr_u(zigzag, 1), i32x4.shr_s(i32x4.shl(zigzag, 31), 31));
    steps = i32x4.add(steps, v128.shuffle<i32>(zero, steps, 3, 4, 5, 6));
    steps = i32x4.add(steps, v128.shuffle<i32>(zero, steps, 2, 3, 4, 5));
    sums = i32x4.add(steps, v128.shuffle<i32>(sums, sums, 3, 3, 3, 3));
    v128.store(words + (group << 4), sums);
  }
  return at;
}

function divisorOf(decimals: i32): f64 {
  let divisor: f64 = 1;
  for (let i = 0; i < decimals && decimals !== THOUSANDS; i++) divisor *= 10;
  return divisor;
}

/** The whole number that words count from, if these decimals give back every value and the words fit; else NaN. */
function findBase(values: usize, end: usize, decimals: i32, scaledValues: usize): f64 {
  const multiplier = f64x2.splat(decimals === THOUSANDS ? 1000 : 1);
  const divisor = f64x2.splat(divisorOf(decimals));
  const scale = f64x2.splat(decimals === THOUSANDS ? 0.001 : divisorOf(decimals));
  let least = f64x2.splat(f64.POSITIVE_INFINITY);
  let greatest = f64x2.neg(least);
  for (let at = values, to = scaledValues; at < end; at += 16, to += 16) {
    const pair = v128.load(at);
    const scaled = f64x2.nearest(f64x2.mul(pair, scale));
    const restored = f64x2.div(f64x2.mul(scaled, multiplier), divisor);
    // Only NaN is unequal to itself, and a missing value fits any scale.
    if (v128.any_true(v128.xor(f64x2.ne(restored, pair), f64x2.ne(pair, pair)))) return f64.NaN;
    least = f64x2.pmin(least, scaled);
    greatest = f64x2.pmax(greatest, scaled);
    v128.store(to, scaled);
  }
  const low = min(f64x2.extract_lane(least, 0), f64x2.extract_lane(least, 1));
  const high = max(f64x2.extract_lane(greatest, 0), f64x2.extract_lane(greatest, 1));
  return high - low < MAX_SPAN && max(abs(low), abs(high)) < MAX_SCALED ? low - 1 : f64.NaN;
}

/** Codes `count` doubles at `start`, and gives the end. `work` needs room for as many doubles. */
export function encode(values: usize, count: usize, work: usize, start: usize): usize {
  const groups = (count + 3) >> 2;
  const end = values + (groups << 5);
  for (let at = values + (count << 3); at < end; at += 8) store<i64>(at, load<i64>(at - 8));

  for (let attempt = -1; attempt <= MAX_DECIMALS; attempt++) {
    const decimals = attempt < 0 ? THOUSANDS : attempt;
    const base = findBase(values, end, decimals, work);
    if (!(abs(base) >= 0)) continue;
    const shift = f64x2.splat(LOW_BITS - base);
    for (let group: usize = 0; group < groups; group++) {
      const first = f64x2.add(v128.load(work + (group << 5)), shift);
      const second = f64x2.add(v128.load(work + (group << 5), 16), shift);
      const words = v128.shuffle<i32>(
        v128.and(first, f64x2.eq(first, first)),
        v128.and(second, f64x2.eq(second, second)),
        0,
        2,
        4,
        6,
      );
      v128.store(work + (group << 4), words);
    }
    store<u8>(start, decimals);
    store<i64>(start, base as i64, 1);
    return packWords(work, groups, start + 9);
  }

  const highWords = work + (groups << 4);
  for (let i: usize = 0; i < groups << 2; i++) {
    store<u32>(work + (i << 2), load<u32>(values + (i << 3)));
    store<u32>(highWords + (i << 2), load<u32>(values + (i << 3), 4));
  }
  store<u8>(start, RAW);
  return packWords(highWords, groups, packWords(work, groups, start + 1));
}

/** Reads the code at `start` into `count` doubles, and gives its end. */
export function decode(values: usize, count: usize, work: usize, start: usize): usize {
  const groups = (count + 3) >> 2;
  const decimals = load<u8>(start) as i32;
  if (decimals === RAW) {
    const highWords = work + (groups << 4);
    const end = unpackWords(unpackWords(start + 1, groups, work), groups, highWords);
    for (let i: usize = 0; i < count; i++) {
      store<u32>(values + (i << 3), load<u32>(work + (i << 2)));
      store<u32>(values + (i << 3), load<u32>(highWords + (i << 2)), 4);
    }
    return end;
  }

  const end = unpackWords(start + 9, groups, work);
  const base = f64x2.splat(load<i64>(start, 1) as f64);
  const multiplier = f64x2.splat(decimals === THOUSANDS ? 1000 : 1);
  const divisor = f64x2.splat(divisorOf(decimals));
  const missing = f64x2.splat(f64.NaN);
  const zero = f64x2.splat(0);
  for (let pair: usize = 0; pair < groups << 1; pair++) {
    const words = f64x2.convert_low_i32x4_s(v128.load64_zero(work + (pair << 3)));
    const restored = f64x2.div(f64x2.mul(f64x2.add(words, base), multiplier), divisor);
    v128.store(values + (pair << 4), v128.bitselect(missing, restored, f64x2.eq(words, zero)));
  }
  return end;
}
