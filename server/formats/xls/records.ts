/** The records of Excel 97 to 2003. */

export const RECORD = {
  formula: 0x06,
  end: 0x0a,
  countsFrom1904: 0x22,
  password: 0x2f,
  continued: 0x3c,
  sheet: 0x85,
  shortNumbers: 0xbd,
  style: 0xe0,
  sharedTexts: 0xfc,
  sharedText: 0xfd,
  number: 0x203,
  text: 0x204,
  formulaText: 0x207,
  shortNumber: 0x27e,
  numberFormat: 0x41e,
  begin: 0x809,
} as const;

export interface XlsRecord {
  readonly type: number;
  readonly data: Buffer;
  /** What did not fit into `data`. */
  readonly more: readonly Buffer[];
}

/** The records of the part that begins at `start`, without those of charts inside it. */
export function* recordsFrom(stream: Buffer, start: number): Generator<XlsRecord> {
  let at = start;
  const take = (): Buffer => {
    const length = stream.readUInt16LE(at + 2);
    at += 4 + length;
    return stream.subarray(at - length, at);
  };
  let depth = 0;
  do {
    const record = { type: stream.readUInt16LE(at), data: take(), more: [] as Buffer[] };
    while (at + 4 <= stream.length && stream.readUInt16LE(at) === RECORD.continued) record.more.push(take());
    if (record.type === RECORD.begin) depth++;
    if (depth === 1) yield record;
    if (record.type === RECORD.end) depth--;
  } while (depth > 0);
}

/** Reads the texts that follow each other from `start` on. One may go on in the next piece, in another encoding. */
export function* textsIn({ data, more }: XlsRecord, start: number, lengthBytes: 1 | 2 = 2): Generator<string> {
  const pieces = [data, ...more];
  let [piece, at] = [0, start];
  const skip = (bytes: number): void => {
    for (at += bytes; piece < pieces.length && at >= pieces[piece].length; piece++) at -= pieces[piece].length;
  };
  const number = (bytes: number): number => {
    at += bytes;
    return pieces[piece].readUIntLE(at - bytes, bytes);
  };
  for (skip(0); piece < pieces.length; ) {
    const length = number(lengthBytes);
    let flags = number(1);
    const trailingBytes = (flags & 8 ? 4 * number(2) : 0) + (flags & 4 ? number(4) : 0);
    let text = '';
    for (;;) {
      const end = Math.min(pieces[piece].length, at + (length - text.length) * (flags & 1 ? 2 : 1));
      text += pieces[piece].toString(flags & 1 ? 'utf16le' : 'latin1', at, end);
      at = end;
      if (text.length >= length) break;
      [piece, at] = [piece + 1, 0];
      flags = number(1);
    }
    skip(trailingBytes);
    yield text;
  }
}

const scratch = Buffer.alloc(8);

/** A number in 32 bits: a whole one or the upper part of a double, either of which may count hundredths. */
export function shortNumberAt(data: Buffer, at: number): number {
  const bits = data.readInt32LE(at);
  scratch.writeInt32LE(bits & ~3, 4);
  return (bits & 2 ? bits >> 2 : scratch.readDoubleLE(0)) / (bits & 1 ? 100 : 1);
}
