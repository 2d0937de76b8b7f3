/** The general CSV splitter: one record at a time, with every kind of quoting and line end. */
import { LIMITS } from '../limits.ts';

export const QUOTE = 34;
export const LINE_FEED = 10;
export const CARRIAGE_RETURN = 13;
const SPACE = 32;

const NOT_CLOSED = -1;
/** The bytes ended before it was clear whether the quote closes. */
export const UNDECIDED = -2;

export function isLineEnd(byte: number): boolean {
  return byte === LINE_FEED || byte === CARRIAGE_RETURN;
}

function skipSpaces(bytes: Uint8Array, start: number, end: number, delimiter: number): number {
  let at = start;
  while (at < end && bytes[at] === SPACE && delimiter !== SPACE) at++;
  return at;
}

/**
 * Where the quote at `open` closes. Across a line end it must close cleanly, at the end of a field: otherwise one
 * stray quote would swallow all the rows up to the next.
 */
export function closingQuote(bytes: Uint8Array, open: number, end: number, delimiter: number): number {
  let spansLines = false;
  for (let at = open + 1; at < end; at++) {
    if (at - open > LIMITS.rowBytes) return NOT_CLOSED;
    if (bytes[at] !== QUOTE) {
      spansLines ||= isLineEnd(bytes[at]);
    } else if (at + 1 < end && bytes[at + 1] === QUOTE) {
      at++;
    } else {
      const next = skipSpaces(bytes, at + 1, end, delimiter);
      if (next === end || bytes[next] === delimiter || isLineEnd(bytes[next])) return at;
      if (spansLines) return NOT_CLOSED;
    }
  }
  return UNDECIDED;
}

/** Whether the quote at `at` stands at the start of a field, spaces aside. `start` is that of some record. */
export function opensField(bytes: Uint8Array, start: number, at: number, delimiter: number): boolean {
  let before = at - 1;
  while (before >= start && bytes[before] === SPACE && delimiter !== SPACE) before--;
  return before < start || bytes[before] === delimiter || isLineEnd(bytes[before]);
}

/** The fields of the record last split. One instance serves many records. */
export class RecordSplitter {
  /** Where each field's text starts and ends, inside its quotes. */
  readonly starts: number[] = [];
  readonly ends: number[] = [];
  readonly isQuoted: boolean[] = [];
  fields = 0;
  lines = 0;
  hasOpenQuote = false;
  hasLineEnd = false;
  private readonly delimiter: number;

  constructor(delimiter: number) {
    this.delimiter = delimiter;
  }

  /** Splits the record at `start`, and gives the start of the next one. */
  split(bytes: Uint8Array, start: number, end: number): number {
    const { delimiter } = this;
    this.fields = 0;
    this.lines = 1;
    this.hasOpenQuote = false;
    for (let at = start; ; at++) {
      const first = skipSpaces(bytes, at, end, delimiter);
      const opens = first < end && bytes[first] === QUOTE;
      const close = opens ? closingQuote(bytes, first, end, delimiter) : NOT_CLOSED;
      const field = this.fields++;
      this.isQuoted[field] = close >= 0;
      this.hasOpenQuote ||= opens && close < 0;
      this.starts[field] = close >= 0 ? first + 1 : at;
      for (; at < close; at++) {
        if (bytes[at] === LINE_FEED || (bytes[at] === CARRIAGE_RETURN && bytes[at + 1] !== LINE_FEED)) this.lines++;
      }
      while (at < end && bytes[at] !== delimiter && !isLineEnd(bytes[at])) at++;
      this.ends[field] = close >= 0 ? close : at;
      this.hasLineEnd = at < end;
      if (at === end) return end;
      if (bytes[at] === delimiter) continue;
      return bytes[at] === CARRIAGE_RETURN && at + 1 < end && bytes[at + 1] === LINE_FEED ? at + 2 : at + 1;
    }
  }

  /** Undoes a field's doubled quotes in `bytes` itself, and gives its new end. */
  unescapeInPlace(bytes: Uint8Array, field: number): number {
    const end = this.ends[field];
    if (!this.isQuoted[field]) return end;
    let written = this.starts[field];
    for (let at = written; at < end; at++) {
      bytes[written++] = bytes[at];
      if (bytes[at] === QUOTE && bytes[at + 1] === QUOTE) at++;
    }
    return written;
  }

  /** The record's fields as text. */
  texts(bytes: Uint8Array, decode: (cell: Uint8Array) => string): string[] {
    return Array.from({ length: this.fields }, (_, field) => {
      const text = decode(bytes.subarray(this.starts[field], this.ends[field]));
      return this.isQuoted[field] ? text.replaceAll('""', '"') : text;
    });
  }
}
