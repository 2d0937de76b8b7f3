import { ByteWriter } from './byte-writer.ts';

/** A slot has a key's first and second four bytes, folded with any further ones, its length, and its number plus 1. */
const SLOT_WORDS = 4;
const INLINE_BYTES = 8;

function slotOf(first: number, second: number, words: number): number {
  const hash = Math.imul(first ^ Math.imul(second, 0x85ebca6b), 0x9e3779b1);
  return (Math.imul(hash ^ (hash >>> 15), 0x2c1b3c6d) >>> 8) & (words - SLOT_WORDS);
}

/** Numbers distinct runs of bytes in order of first appearance. A `Map` would need a string for every look-up. */
export class ByteDictionary {
  size = 0;
  private slots: Int32Array = new Int32Array(256 * SLOT_WORDS);
  /** Only keys too long for their slot are kept, to be compared. */
  private readonly longKeys = new ByteWriter(256);
  private readonly longKeyStarts: number[] = [];

  /** A new key gets the number `size` had before. */
  numberOf(bytes: Uint8Array, start: number, end: number): number {
    const length = end - start;
    let first = 0;
    let second = 0;
    let at = start;
    for (; at < end && at < start + 4; at++) first = (first << 8) | bytes[at];
    for (; at < end && at < start + INLINE_BYTES; at++) second = (second << 8) | bytes[at];
    for (; at < end; at++) second = Math.imul(second, 0x01000193) ^ bytes[at];

    const { slots } = this;
    let slot = slotOf(first, second, slots.length);
    for (; slots[slot + 3] !== 0; slot = (slot + SLOT_WORDS) & (slots.length - 1)) {
      if (slots[slot] !== first || slots[slot + 1] !== second || slots[slot + 2] !== length) continue;
      if (length <= INLINE_BYTES || this.isLongKey(slots[slot + 3] - 1, bytes, start, length))
        return slots[slot + 3] - 1;
    }
    slots[slot] = first;
    slots[slot + 1] = second;
    slots[slot + 2] = length;
    slots[slot + 3] = ++this.size;
    this.longKeyStarts.push(this.longKeys.length);
    if (length > INLINE_BYTES) this.longKeys.writeBytes(bytes.subarray(start, end));
    if (2 * this.size * SLOT_WORDS > slots.length) this.grow();
    return this.size - 1;
  }

  private isLongKey(number: number, bytes: Uint8Array, start: number, length: number): boolean {
    const keyStart = this.longKeyStarts[number];
    for (let i = 0; i < length; i++) if (bytes[start + i] !== this.longKeys.bytes[keyStart + i]) return false;
    return true;
  }

  private grow(): void {
    const old = this.slots;
    const slots = new Int32Array(2 * old.length);
    for (let from = 0; from < old.length; from += SLOT_WORDS) {
      if (old[from + 3] === 0) continue;
      let slot = slotOf(old[from], old[from + 1], slots.length);
      while (slots[slot + 3] !== 0) slot = (slot + SLOT_WORDS) & (slots.length - 1);
      for (let word = 0; word < SLOT_WORDS; word++) slots[slot + word] = old[from + word];
    }
    this.slots = slots;
  }
}
