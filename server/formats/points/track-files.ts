/** Finds out, by content, what a file is, and presents each kind as a table in UTF-8. */
import { createHash } from 'node:crypto';
import { UserError } from '../../core/errors.ts';
import { rowTooLong } from '../csv/blocks.ts';
import { parseHeader, rankOf } from '../csv/header.ts';
import { isLineEnd } from '../csv/record.ts';
import { TIME_NAMES } from '../csv/time-columns.ts';
import { readDocument } from '../documents/read-document.ts';
import { LABELS_HEADER } from '../geolife/labels.ts';
import { preambleLength, type Trajectories } from '../geolife/plt.ts';
import { HEAD_BYTES, type InputFile, readHead } from '../input/input-file.ts';
import { type OpenTable, tablesOf, withHead } from '../input/tables.ts';
import { markLength } from '../input/text-encoding.ts';
import type { Content } from '../input/unpack.ts';
import { LIMITS } from '../limits.ts';
import { detectLayout, LeftOutError, NotATrackError, type PointLayout, type ReadOptions } from './layout.ts';

/** A table of points, ready to be read. */
export interface TrackFile {
  readonly file: InputFile;
  readonly layout: PointLayout;
  /** Tells files apart by their first bytes, however they are named or packed. */
  readonly fingerprint: string;
  /** What was assumed or left out in opening it. */
  readonly notices?: readonly string[];
  /** The name of the file that its labels came from. */
  readonly labelsName?: string;
}

/** Labels are read along with their trajectories, so meeting them is no failure even if the user named them. */
export class LabelsFileError extends NotATrackError {}

/** Room for the rows above the header, the header and a first row, if they are very long. */
const LONG_HEAD_BYTES = 4 * LIMITS.rowBytes;

/** The participant of rows that name none: the folders of Spark's or OwnTracks' layout, or else the file's name. */
function participantOf(name: string): string {
  const partition = /(?:^|\/)(?:id|nid|participant)=([^/]+)\/[^/]+$/.exec(name)?.[1];
  if (partition !== undefined)
    return partition.replace(/%([0-7][\dA-F])/g, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16)));
  const userAndDevice = /(?:^|\/)rec\/([^/]+\/[^/]+)\/\d{4}-\d\d\.rec(?:\.gz)?$/.exec(name)?.[1];
  return (
    userAndDevice ??
    name
      .replace(/^.*\//, '')
      .replace(/\.gz$/i, '')
      .replace(/(?<=.)\.[a-z]\w{0,7}$/i, '')
  );
}

function fingerprintOf(head: Buffer): string {
  return createHash('sha256').update(head).digest('base64url').slice(0, 22);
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

async function openTable(table: OpenTable, participant: string, options: ReadOptions): Promise<TrackFile> {
  const { file, head, addedLines } = table;
  const marks = markLength(head);
  const lines = (await firstLines(file, head)).subarray(marks);
  if (lines.every((byte) => byte <= 32)) throw new NotATrackError('it is empty.');
  if (addedLines > 0 && lines.filter(isLineEnd).length <= addedLines) throw new NotATrackError('it has no rows.');
  const layout = detectLayout(lines, participant, options);
  if (layout.dataOffset === lines.length && head.length < HEAD_BYTES)
    throw new NotATrackError('it has a header and no rows.');
  const placed = { dataOffset: layout.dataOffset + marks, linesBeforeData: layout.linesBeforeData - addedLines };
  return { file, layout: { ...layout, ...placed }, fingerprint: fingerprintOf(head) };
}

/** Every sheet that has a track. If none has, the error is that of the sheet most like one. */
async function openSheets(book: InputFile, sheets: readonly OpenTable[], options: ReadOptions): Promise<TrackFile[]> {
  const participant = participantOf(book.name);
  const opened: { readonly track: TrackFile; readonly sheet?: string }[] = [];
  const failed: { readonly error: UserError; readonly table: OpenTable }[] = [];
  for (const table of sheets) {
    try {
      opened.push({ track: await openTable(table, participant, options), sheet: table.sheet });
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      failed.push({ error, table });
    }
  }
  failed.sort((a, b) => b.table.head.length - a.table.head.length);
  const faulty = failed.filter(({ error }) => !(error instanceof NotATrackError));
  if (opened.length === 0) throw (faulty[0] ?? failed[0]).error;
  const notices = faulty.map(({ table, error }) => `Passed over the sheet ${table.file.name}: ${error.message}`);
  // Sheets may be days of one person or different people, and mixing people would do more harm.
  return opened.map(({ track, sheet }) => ({
    ...track,
    layout: opened.length > 1 ? { ...track.layout, participant: `${participant}/${sheet}` } : track.layout,
    notices,
  }));
}

async function openText(
  table: OpenTable,
  content: Content,
  options: ReadOptions,
  trajectories: Trajectories,
): Promise<TrackFile> {
  const { file, head } = table;
  const participant = participantOf(file.name);
  const start = head.toString('latin1', 0, 1024);
  const dataOffset = preambleLength(start);
  if (dataOffset !== undefined) {
    if (head.subarray(dataOffset).every((byte) => byte <= 32)) throw new NotATrackError('it has no points.');
    return { ...(await trajectories.open(file, dataOffset, participant)), fingerprint: fingerprintOf(head) };
  }
  if (LABELS_HEADER.test(start)) throw new LabelsFileError("it has GeoLife's labels. Import the folder that it is in.");

  const document = await readDocument(file, head, content.workspace);
  if (document === undefined) return openTable(table, participant, options);
  if ('refusal' in document) throw new NotATrackError(document.refusal);
  try {
    return { ...(await openTable(await withHead(document.table), participant, options)), notices: document.notices };
  } catch (error) {
    if (error instanceof LeftOutError) throw error;
    // Features with no times are places.
    const hasTimes = document.table.headers.some((header) => rankOf(parseHeader(header), TIME_NAMES) >= 0);
    throw error instanceof UserError && !hasTimes && !options.columns?.time ? new NotATrackError(error.message) : error;
  }
}

/** The tracks of a file that is no archive: one, but for a workbook. */
export async function openTrackFiles(
  content: Content,
  options: ReadOptions,
  trajectories: Trajectories,
): Promise<TrackFile[]> {
  if (options.leaveOut?.includes(content.file.name)) throw new LeftOutError();
  const found = await tablesOf(content, options.encoding);
  if ('refusal' in found) throw new NotATrackError(found.refusal);
  const [first] = found.tables;
  if (first.sheet !== undefined) return openSheets(content.file, found.tables, options);
  if (first.addedLines === 0) return [await openText(first, content, options, trajectories)];
  return [await openTable(first, participantOf(first.file.name), options)];
}
