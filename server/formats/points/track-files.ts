/** Finds out, by content, what a file is, and presents each kind as a table in UTF-8. */
import { createHash } from 'node:crypto';
import { rowTooLong } from '../csv/blocks.ts';
import { isLineEnd } from '../csv/record.ts';
import { gunzipped, isGzip } from '../input/gzip.ts';
import { type InputFile, readHead } from '../input/input-file.ts';
import { asUtf8, markLength } from '../input/text-encoding.ts';
import { LIMITS } from '../limits.ts';
import { detectLayout, NotATrackError, type PointLayout, type ReadOptions } from './layout.ts';

/** A table of points, ready to be read. */
export interface TrackFile {
  readonly file: InputFile;
  readonly layout: PointLayout;
  /** Tells files apart by their size and first bytes. */
  readonly fingerprint: string;
}

const HEAD_BYTES = 1 << 16;
/** Room for the rows above the header, the header and a first row, if they are very long. */
const LONG_HEAD_BYTES = 4 * LIMITS.rowBytes;

/** The participant of rows that name none: the `id=…` folder of Spark's layout, or else the file's name. */
function participantOf(name: string): string {
  const partition = /(?:^|\/)(?:id|nid|participant)=([^/]+)\/[^/]+$/.exec(name)?.[1];
  if (partition !== undefined)
    return partition.replace(/%([0-7][\dA-F])/g, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16)));
  return name
    .replace(/^.*\//, '')
    .replace(/\.gz$/i, '')
    .replace(/(?<=.)\.[a-z]\w{0,7}$/i, '');
}

async function firstLines(file: InputFile, head: Buffer): Promise<Buffer> {
  if (head.length < HEAD_BYTES) return head;
  const isEnough = head.filter(isLineEnd).length > LIMITS.leadingRows / 4;
  const bytes = isEnough ? head : await readHead(file, LONG_HEAD_BYTES);
  if (!isEnough && bytes.length < LONG_HEAD_BYTES) return bytes;
  const end = bytes.findLastIndex(isLineEnd);
  if (end < 0) throw rowTooLong();
  return bytes.subarray(0, end + 1);
}

function isBinary(head: Buffer): boolean {
  const start = head.subarray(0, 1024);
  // NUL is no sign of it: some loggers pad their cells with it.
  return start.filter((byte) => byte > 0 && byte < 32 && byte !== 9 && !isLineEnd(byte)).length > 1 + start.length / 50;
}

export async function openTrackFile(given: InputFile, options: ReadOptions): Promise<TrackFile> {
  let raw = given;
  let rawHead = await readHead(raw, HEAD_BYTES);
  if (isGzip(rawHead)) {
    raw = gunzipped(raw);
    rawHead = await readHead(raw, HEAD_BYTES);
  }
  const file = asUtf8(raw, rawHead, options.encoding);
  const head = file === raw ? rawHead : await readHead(file, HEAD_BYTES);
  if (isBinary(head)) throw new NotATrackError('it is neither text nor a format that modetrail reads.');
  const marks = markLength(head);
  const lines = (await firstLines(file, head)).subarray(marks);
  if (lines.every((byte) => byte <= 32)) throw new NotATrackError('it is empty.');
  const layout = detectLayout(lines, participantOf(file.name), options);
  if (layout.dataOffset === lines.length && head.length < HEAD_BYTES)
    throw new NotATrackError('it has a header and no rows.');
  const fingerprint = createHash('sha256').update(`${given.diskBytes} `).update(head).digest('base64url').slice(0, 22);
  return { file, layout: { ...layout, dataOffset: layout.dataOffset + marks }, fingerprint };
}
