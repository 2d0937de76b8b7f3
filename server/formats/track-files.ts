/** Finds out, by content, what a file is, and presents each kind as a table in UTF-8. */
import { UserError } from '../core/errors.ts';
import { parseHeader, rankOf } from './csv/header.ts';
import { TIME_NAMES } from './csv/time-columns.ts';
import { readDocument } from './documents/read-document.ts';
import { LABELS_HEADER } from './geolife/labels.ts';
import { preambleLength, type Trajectories } from './geolife/plt.ts';
import type { InputFile } from './input/input-file.ts';
import {
  CompanionFileError,
  fingerprintOf,
  type LaidOutFile,
  LeftOutError,
  layOut,
  openSheets,
  participantOf,
  UnrelatedFileError,
} from './input/lay-out.ts';
import { type OpenTable, tablesOf, withHead } from './input/tables.ts';
import type { Content } from './input/unpack.ts';
import { detectLayout, type PointLayout, type ReadOptions } from './points/layout.ts';

/** A table of points, ready to be read. */
export interface TrackFile extends LaidOutFile<PointLayout> {
  /** The name of the file that its labels came from. */
  readonly labelsName?: string;
}

async function openTable(table: OpenTable, participant: string, options: ReadOptions): Promise<TrackFile> {
  return (await layOut(table, (lines) => [detectLayout(lines, participant, options)]))[0];
}

async function openBook(book: InputFile, sheets: readonly OpenTable[], options: ReadOptions): Promise<TrackFile[]> {
  const participant = participantOf(book.name);
  const tracks = await openSheets(sheets, async (table) => [await openTable(table, participant, options)]);
  // Sheets may be days of one person or different people, and mixing people would do more harm.
  return tracks.map(({ opened, sheet }) =>
    tracks.length > 1 ? { ...opened, layout: { ...opened.layout, participant: `${participant}/${sheet}` } } : opened,
  );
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
    if (head.subarray(dataOffset).every((byte) => byte <= 32)) throw new UnrelatedFileError('it has no points.');
    return { ...(await trajectories.open(file, dataOffset, participant)), fingerprint: fingerprintOf(head) };
  }
  if (LABELS_HEADER.test(start))
    throw new CompanionFileError("it has GeoLife's labels. Import the folder that it is in.");

  const document = await readDocument(file, head, content.workspace);
  if (document === undefined) return openTable(table, participant, options);
  if ('refusal' in document) throw new UnrelatedFileError(document.refusal);
  try {
    return { ...(await openTable(await withHead(document.table), participant, options)), notices: document.notices };
  } catch (error) {
    if (error instanceof LeftOutError) throw error;
    // Features with no times are places.
    const hasTimes = document.table.headers.some((header) => rankOf(parseHeader(header), TIME_NAMES) >= 0);
    throw error instanceof UserError && !hasTimes && !options.columns?.time
      ? new UnrelatedFileError(error.message)
      : error;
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
  if ('refusal' in found) throw new UnrelatedFileError(found.refusal);
  const [first] = found.tables;
  if (first.sheet !== undefined) return openBook(content.file, found.tables, options);
  if (first.addedLines === 0) return [await openText(first, content, options, trajectories)];
  return [await openTable(first, participantOf(first.file.name), options)];
}
