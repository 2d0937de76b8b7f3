import { asBuffer } from '../byte-writer.ts';
import { rowTooLong } from '../csv/blocks.ts';
import { CARRIAGE_RETURN, LINE_FEED } from '../csv/record.ts';
import { LIMITS } from '../limits.ts';

/** The same bytes in pieces that end at a line end, but for the last. */
export async function* wholeLines(bytes: AsyncIterable<Uint8Array>): AsyncGenerator<Buffer> {
  let rest: Buffer = Buffer.alloc(0);
  for await (const piece of bytes) {
    const joined = rest.length === 0 ? asBuffer(piece) : Buffer.concat([rest, piece]);
    // A last CR may have its LF yet to come.
    const end = 1 + Math.max(joined.lastIndexOf(LINE_FEED), joined.subarray(0, -1).lastIndexOf(CARRIAGE_RETURN));
    rest = joined.subarray(end);
    if (rest.length > LIMITS.rowBytes) throw rowTooLong();
    if (end > 0) yield joined.subarray(0, end);
  }
  if (rest.length > 0) yield rest;
}

export function splitLines(text: string): string[] {
  return text.replace(/(\r\n?|\n)$/, '').split(/\r\n?|\n/);
}
