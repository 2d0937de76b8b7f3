import { UserError } from '../../core/errors.ts';
import { formatCount } from '../../core/wording.ts';
import type { ByteReader } from '../byte-reader.ts';
import { LIMITS } from '../limits.ts';
import { CARRIAGE_RETURN, closingQuote, LINE_FEED, opensField, QUOTE, UNDECIDED } from './record.ts';

/** Just past the last line end in `start` to `end`, or 0. A last CR does not count: its LF may be yet to come. */
function afterLastLineEnd(bytes: Buffer, start: number, end: number): number {
  for (let at = end - 1; at >= start; at--) {
    if (bytes[at] === LINE_FEED || (bytes[at] === CARRIAGE_RETURN && at + 1 < bytes.length)) return at + 1;
  }
  return 0;
}

/** The end of the last record of `bytes` that is sure to be whole, or 0. `bytes` starts with a record. */
function lastRecordEnd(bytes: Buffer, delimiter: number): number {
  let recordEnd = 0;
  let unquotedFrom = 0;
  for (let at = bytes.indexOf(QUOTE); at >= 0; at = nextQuote(bytes, at + 1)) {
    if (!opensField(bytes, 0, at, delimiter)) continue;
    recordEnd = afterLastLineEnd(bytes, unquotedFrom, at) || recordEnd;
    const close = closingQuote(bytes, at, bytes.length, delimiter);
    if (close === UNDECIDED) return recordEnd;
    at = Math.max(at, close);
    unquotedFrom = at;
  }
  return afterLastLineEnd(bytes, unquotedFrom, bytes.length) || recordEnd;
}

/** In a quoted file the next quote is a few bytes on, and a loop finds it sooner than a native call. */
function nextQuote(bytes: Buffer, from: number): number {
  const nearEnd = Math.min(from + 64, bytes.length);
  for (let at = from; at < nearEnd; at++) if (bytes[at] === QUOTE) return at;
  return bytes.indexOf(QUOTE, nearEnd);
}

/** Cuts a stream of CSV into blocks of whole records, which threads can then read independently. */
export class BlockCutter {
  private readonly reader: ByteReader;
  private readonly delimiter: number;
  private rest: Uint8Array = new Uint8Array(0);
  isDone = false;

  constructor(reader: ByteReader, delimiter: number) {
    this.reader = reader;
    this.delimiter = delimiter;
  }

  /**
   * Reads about `blockBytes` into `space` and gives the whole records among them. `space` needs room for two of the
   * longest rows beyond that.
   */
  async next(space: Buffer, blockBytes: number): Promise<Buffer> {
    space.set(this.rest);
    let filled = this.rest.length;
    while (filled < space.length) {
      const wantedEnd = Math.min(space.length, filled + blockBytes);
      filled += await this.reader.fill(space.subarray(filled, wantedEnd));
      this.isDone = filled < wantedEnd;
      const end = this.isDone ? filled : lastRecordEnd(space.subarray(0, filled), this.delimiter);
      if (end > 0 || this.isDone) {
        this.rest = new Uint8Array(space.subarray(end, filled));
        return space.subarray(0, end);
      }
    }
    throw rowTooLong();
  }
}

export function rowTooLong(): UserError {
  return new UserError('bad-input', `a row is longer than the limit of ${formatCount(LIMITS.rowBytes)} bytes.`);
}
