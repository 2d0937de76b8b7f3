/** Finds out, by content, which sensors a file holds, and presents each as a table in UTF-8. */
import { isPointDocument } from '../documents/read-document.ts';
import { preambleLength } from '../geolife/plt.ts';
import { type LaidOutFile, layOut, openSheets, UnrelatedFileError } from '../input/lay-out.ts';
import { type OpenTable, tablesOf } from '../input/tables.ts';
import type { Content } from '../input/unpack.ts';
import { forPoints, sampleMotionTable } from './choose-columns.ts';
import { type MotionLayout, motionLayoutsOf, type Origin } from './layout.ts';
import type { MotionOptions } from './options.ts';
import { originByName, withBenchmark } from './origin.ts';
import { endsRecordsWithSemicolons, recordsAsLines } from './semicolons.ts';

/** One sensor's samples in a table, ready to be read. */
export interface MotionFile extends LaidOutFile<MotionLayout> {
  /** The names of the other files of an export that went into it, or that it makes needless. */
  readonly companions?: readonly string[];
}

function openTable(table: OpenTable, origin: Origin, options: MotionOptions): Promise<MotionFile[]> {
  return layOut(table, (lines) => {
    const hasSemicolons = endsRecordsWithSemicolons(lines);
    const sample = sampleMotionTable(hasSemicolons ? recordsAsLines(lines).bytes : lines, options);
    // Offsets into the changed lines mean nothing. A header is passed over when it is met as a row.
    const placed = hasSemicolons ? { ...sample, dataOffset: 0, linesBeforeData: 0 } : sample;
    return motionLayoutsOf(placed, withBenchmark(origin, sample, hasSemicolons), options);
  });
}

/** The sensors of a file that is no archive. */
export async function openMotionFiles(content: Content, options: MotionOptions): Promise<MotionFile[]> {
  const { name } = content.file;
  const found = await tablesOf(content, options.encoding);
  if ('refusal' in found) throw new UnrelatedFileError(found.refusal);
  const [first] = found.tables;
  if (first.sheet !== undefined) {
    const sheets = await openSheets(found.tables, (table) =>
      openTable(table, originByName(name, table.sheet), options),
    );
    return sheets.map(({ opened }) => opened);
  }
  if (isPointDocument(first.head) || preambleLength(first.head.toString('latin1', 0, 1024)) !== undefined)
    throw forPoints();
  return openTable(first, originByName(name), options);
}
