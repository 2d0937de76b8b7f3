/**
 * Cuts a stream of JSON into records for `JSON.parse`. On a location history that is at least twice as fast as
 * the streaming parser @streamparser/json, and the histories run to gigabytes.
 */
import { UserError } from '../../core/errors.ts';
import { asBuffer } from '../byte-writer.ts';
import { decodeText } from '../cells/text.ts';
import { LIMITS, overLimit } from '../limits.ts';

export interface JsonRecord {
  /** The key of the list that it is in: empty for a list that is the document, undefined for a document itself. */
  readonly list?: string;
  readonly value: unknown;
}

export type JsonObject = Readonly<Record<string, unknown>>;

export function isObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

const [QUOTE, BACKSLASH, COMMA, OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT, LINE_FEED, SPACE] =
  Buffer.from('"\\,[]{}\n ');
const BYTE_ORDER_MARK = Buffer.from('\ufeff');

/**
 * An id or a count of nanoseconds may have more digits than a double holds, and Python writes NaN and Infinity, which
 * JSON lacks. All are read as text.
 */
function quoteOddNumbers(json: string): string {
  if (!/[:,[]\s*-?(\d{16}|NaN|Infinity)/.test(json)) return json;
  let isInString = false;
  return json.replace(/\\.|"|(?<![\w.+-])-?(?:[1-9]\d{15,}|NaN|Infinity)(?![\w.])/g, (token) => {
    if (token === '"') isInString = !isInString;
    return isInString || token === '"' || token[0] === '\\' ? token : `"${token}"`;
  });
}

/** The bytes of one record so far. */
class Pending {
  pieces: Buffer[] = [];
  size = 0;
  values = 0;
  line = 1;

  add(piece: Buffer): void {
    this.pieces.push(piece);
    this.size += piece.length;
    const record = `the JSON record at line ${this.line}`;
    if (this.size > LIMITS.jsonRecordBytes) throw overLimit(`${record} is longer`, LIMITS.jsonRecordBytes, 'bytes');
    if (this.values > LIMITS.jsonRecordValues) throw overLimit(`${record} has more`, LIMITS.jsonRecordValues, 'values');
  }

  /** The key that the bytes end with, if they do. */
  lastKey(): string | undefined {
    const tail = Buffer.concat(this.pieces.slice(-200).map((piece) => piece.subarray(-200)));
    return /"(\w+)"\s*:\s*$/.exec(tail.toString('latin1', Math.max(0, tail.length - 200)))?.[1];
  }

  take(): string {
    const bytes = this.pieces.length === 1 ? this.pieces[0] : Buffer.concat(this.pieces);
    this.pieces = [];
    this.size = this.values = 0;
    const text = bytes.toString();
    return text.includes('\ufffd') ? decodeText(bytes) : text;
  }
}

function malformed(line: number, cause: string): UserError {
  return new UserError('bad-input', `its JSON is malformed at line ${line}: ${cause}.`);
}

function parse(text: string, firstLine: number): unknown {
  try {
    return JSON.parse(quoteOddNumbers(text));
  } catch (error) {
    const { message } = error as Error;
    const position = Number(/position (\d+)/.exec(message)?.[1] ?? text.search(/\S|$/));
    const cause = message.replace(/( in JSON)? at position.*|, (\.\.\.)?".*/s, '').replace(/\p{C}/gu, '?');
    throw malformed(firstLine + text.slice(0, position).split('\n').length - 1, cause);
  }
}

class RecordCutter {
  private readonly lists: ReadonlySet<string>;
  /** The document without the items of its lists, and the item being read. */
  private readonly document = new Pending();
  private readonly item = new Pending();
  private list?: string;
  private hasItems = false;
  private isInString = false;
  private isEscaped = false;
  depth = 0;
  line = 1;

  constructor(lists: ReadonlySet<string>) {
    this.lists = lists;
  }

  *cut(bytes: Buffer): Generator<JsonRecord> {
    const { document, item } = this;
    let start = 0;
    for (let at = this.nextMark(bytes, 0); at < bytes.length; at = this.nextMark(bytes, at + 1)) {
      const byte = bytes[at];
      const opens = byte === OPEN_LIST || byte === OPEN_OBJECT;
      if (this.depth === 0) {
        if (BYTE_ORDER_MARK.includes(byte)) continue;
        if (!opens) throw malformed(this.line, 'there is text outside its objects and lists');
        start = at;
        document.line = this.line;
      }
      if (opens) {
        this.depth++;
        if (byte === OPEN_OBJECT) continue;
        document.add(bytes.subarray(start, at));
        const key = this.depth === 1 ? '' : document.lastKey();
        document.add(bytes.subarray(at, at + 1));
        start = at + 1;
        if (key === '' || this.lists.has(key as string))
          [this.list, this.hasItems, item.line] = [key, false, this.line];
        continue;
      }
      if (this.list !== undefined) {
        item.add(bytes.subarray(start, at));
        const text = item.take();
        this.hasItems ||= byte === COMMA || text.trim() !== '';
        if (this.hasItems) yield { list: this.list, value: parse(text, item.line) };
        item.line = this.line;
        start = byte === COMMA ? at + 1 : at;
        if (byte === COMMA) continue;
        this.list = undefined;
      }
      if (--this.depth > 0) continue;
      document.add(bytes.subarray(start, at + 1));
      yield { value: parse(document.take(), document.line) };
    }
    if (this.depth > 0) (this.list === undefined ? document : item).add(bytes.subarray(start));
  }

  /** Skips to the next byte that may begin or end a document, one of its lists, or an item. */
  private nextMark(bytes: Buffer, from: number): number {
    let { depth, line, isInString } = this;
    const isInList = this.list !== undefined;
    const markDepth = this.list ? 2 : 1;
    let values = 0;
    let at = this.isEscaped ? from + 1 : from;
    for (; at < bytes.length; at++) {
      const byte = bytes[at];
      if (isInString) {
        if (byte === BACKSLASH) at++;
        else if (byte === QUOTE) isInString = false;
        else if (byte === LINE_FEED) throw malformed(line, 'a quote is not closed');
      } else if (byte <= SPACE) {
        if (byte === LINE_FEED) line++;
      } else if (depth === 0) break;
      else if (byte === QUOTE) isInString = true;
      else if (byte === COMMA) {
        if (isInList && depth === markDepth) break;
        values++;
      } else if (byte === OPEN_LIST || byte === OPEN_OBJECT) {
        if (!isInList && depth === 1 && byte === OPEN_LIST) break;
        if (++depth > LIMITS.nesting) throw overLimit('it is nested deeper', LIMITS.nesting, 'levels');
        values++;
      } else if (byte === CLOSE_LIST || byte === CLOSE_OBJECT) {
        if (depth === markDepth) break;
        depth--;
      }
    }
    (isInList ? this.item : this.document).values += values;
    this.isEscaped = at > bytes.length;
    this.depth = depth;
    this.line = line;
    this.isInString = isInString;
    return at;
  }
}

/**
 * The items of a document that is a list, or of the `lists` in one that is an object; then the document, with those
 * lists empty. Documents may follow one another. Each batch must be read to its end before the next is asked for.
 */
export async function* jsonRecords(
  bytes: AsyncIterable<Uint8Array>,
  lists: ReadonlySet<string>,
): AsyncGenerator<Iterable<JsonRecord>> {
  const cutter = new RecordCutter(lists);
  for await (const piece of bytes) yield cutter.cut(asBuffer(piece));
  if (cutter.depth > 0) throw new UserError('bad-input', `its JSON is cut off at line ${cutter.line}.`);
}
