/**
 * A lossless code for a column of doubles that are mostly short decimals close to their neighbours.
 *
 * The first byte is the number of decimals, or 255 for multiples of 1,000, such as times in whole seconds. A 64-bit
 * base follows, and then a 32-bit word for each value: 0 if it is missing, else the scaled value minus the base.
 * If that does not fit, the first byte is 254, and the doubles' low words are followed by their high words.
 *
 * Words are stored as zigzag differences of 0, 1, 2 or 4 bytes, in groups of four, after one control byte for each
 * group. For word `i` of a group, bits `i` and `i + 4` of that byte are the low and high bit of its width's number.
 * All is little-endian. kernels/assembly/numbers.ts has the loops, and `decode_numbers` reads the same bytes in SQL.
 */
import { allocateValues } from '../../core/column-memory.ts';
import type { ByteWriter } from '../byte-writer.ts';
import { Kernel } from '../kernels/kernel.ts';

/** The kernel's tables lie below this. */
const VALUES_AT = 1 << 14;
const SLACK_VALUES = 8;

const kernel = new Kernel<'encode' | 'decode'>('numbers');

/** Makes room for the doubles, as much again to work in, and their code. Gives the size of each of the first two. */
function layOut(count: number): number {
  const areaBytes = 8 * (count + SLACK_VALUES);
  kernel.reserve(VALUES_AT + 4 * areaBytes);
  return areaBytes;
}

export function encodeNumbers(values: Float64Array, out: ByteWriter): void {
  const areaBytes = layOut(values.length);
  const codeAt = VALUES_AT + 2 * areaBytes;
  kernel.doubles.set(values, VALUES_AT / 8);
  const end = kernel.functions.encode(VALUES_AT, values.length, VALUES_AT + areaBytes, codeAt);
  out.writeBytes(new Uint8Array(kernel.bytes.buffer, codeAt, end - codeAt));
}

export function decodeNumbers(code: Uint8Array, count: number): Float64Array {
  const areaBytes = layOut(count);
  const codeAt = VALUES_AT + 2 * areaBytes;
  kernel.bytes.set(code, codeAt);
  const end = kernel.functions.decode(VALUES_AT, count, VALUES_AT + areaBytes, codeAt);
  if (end !== codeAt + code.length) throw new Error('a stored column is damaged');
  const values = allocateValues(count);
  values.set(new Float64Array(kernel.bytes.buffer, VALUES_AT, count));
  return values;
}
