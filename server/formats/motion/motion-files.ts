/** Finds out, by content, which sensors a file holds, and presents each as a table in UTF-8. */
import type { TableSample } from '../csv/sample.ts';
import { endsRecordsWithSemicolons, recordsAsLines } from '../csv/semicolons.ts';
import { isPointDocument } from '../documents/read-document.ts';
import { preambleLength } from '../geolife/plt.ts';
import { type LaidOutFile, layOut, openSheets, UnrelatedFileError } from '../input/lay-out.ts';
import { splitLines } from '../input/lines.ts';
import { type OpenTable, tablesOf } from '../input/tables.ts';
import { markLength } from '../input/text-encoding.ts';
import type { Content } from '../input/unpack.ts';
import { forPoints, sampleMotionTable } from './choose-columns.ts';
import { type MotionLayout, motionLayoutsOf } from './layout.ts';
import type { MotionOptions } from './options.ts';
import { originByName, type Placed, withBenchmark } from './origin.ts';
import { isPhyphoxTable, placeInPhyphox } from './phyphox.ts';
import { isSensorLoggerFile, passOverExportPart, placeInSensorLogger } from './sensor-logger.ts';
import { streamKey } from './stream-parts.ts';

/** One sensor's samples in a table, ready to be read. */
export interface MotionFile extends LaidOutFile<MotionLayout>, Pick<Placed, 'companions'> {}

/** An app's header is its file's first line. */
function firstLineOf({ head, addedLines }: OpenTable, options: MotionOptions): TableSample | undefined {
  const line = splitLines(head.toString('latin1', markLength(head), 4096)).at(Math.min(addedLines, 1));
  return line && /seconds_elapsed|\(s\)/.test(line)
    ? sampleMotionTable(Buffer.from(line, 'latin1'), options)
    : undefined;
}

async function place(
  table: OpenTable,
  sheets: readonly OpenTable[],
  content: Content,
  options: MotionOptions,
): Promise<Placed> {
  const origin = originByName(content, table.sheet);
  const header = firstLineOf(table, options);
  if (header !== undefined && isPhyphoxTable(header)) return placeInPhyphox(table, sheets, origin);
  if (header !== undefined && isSensorLoggerFile(table.file.name, header))
    return placeInSensorLogger(table, content, options);
  return { table, origin };
}

async function openTable({ table, origin, ...about }: Placed, options: MotionOptions): Promise<MotionFile[]> {
  const files = await layOut(table, (lines) => {
    const hasSemicolons = endsRecordsWithSemicolons(lines);
    const sample = sampleMotionTable(hasSemicolons ? recordsAsLines(lines).bytes : lines, options);
    // Offsets into the changed lines mean nothing. A header is passed over when it is met as a row.
    const placed = hasSemicolons ? { ...sample, dataOffset: 0, linesBeforeData: 0 } : sample;
    return motionLayoutsOf(placed, withBenchmark(origin, sample, hasSemicolons), options);
  });
  return files.map((file) => ({ ...file, ...about }));
}

async function openBook(sheets: readonly OpenTable[], content: Content, options: MotionOptions): Promise<MotionFile[]> {
  const files = await openSheets(sheets, async (table) =>
    openTable(await place(table, sheets, content, options), options),
  );
  const streams = new Set(files.map(({ opened }) => streamKey(opened.layout)));
  // Sheets of one sensor may be days of one person or different people, and mixing people would do more harm.
  const areApart = streams.size < files.length && options.participant === undefined;
  return files.map(({ opened, sheet }) =>
    areApart
      ? { ...opened, layout: { ...opened.layout, participant: `${opened.layout.participant}/${sheet}` } }
      : opened,
  );
}

/** The sensors of a file that is no archive. */
export async function openMotionFiles(content: Content, options: MotionOptions): Promise<MotionFile[]> {
  const found = await tablesOf(content, options.encoding);
  if ('refusal' in found) throw new UnrelatedFileError(found.refusal);
  const [first] = found.tables;
  if (first.sheet !== undefined) return openBook(found.tables, content, options);
  const start = first.head.toString('latin1', markLength(first.head), 1024);
  if (isPointDocument(first.head) || preambleLength(start) !== undefined) throw forPoints();
  if (/^\s*(\{\s*"|\[\s*\{)/.test(start)) throw new UnrelatedFileError('it is JSON. Export the recording as CSV.');
  passOverExportPart(content, first.head);
  return openTable(await place(first, [], content, options), options);
}
