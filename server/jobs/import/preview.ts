import { keptHeader, POINT } from '../../core/point-columns.ts';
import { cellAt } from '../../core/table.ts';
import { BlockCutter } from '../../formats/csv/blocks.ts';
import { NO_METER, openReader } from '../../formats/input/input-file.ts';
import { LIMITS } from '../../formats/limits.ts';
import type { ReadOptions } from '../../formats/points/layout.ts';
import { readPoints } from '../../formats/points/read-points.ts';
import type { Context } from '../context.ts';
import { checkReadOptions } from './import.ts';
import { type PointFile, pointInputs } from './point-inputs.ts';
import type { ReadFile } from './read-file.ts';
import { type FoundFile, findFiles, type Input, readInputs } from './read-inputs.ts';
import { Spill } from './spill.ts';
import { describeReading, type ReadingSummary } from './summary.ts';

/** A point as `export points` would name its values; kept columns stand apart, since their names are the user's. */
export type PreviewRow = Readonly<Record<string, string | number | null | Readonly<Record<string, unknown>>>>;

export interface Preview extends ReadingSummary {
  /** Of the first file, in its order. */
  readonly firstRows: readonly PreviewRow[];
}

const PREVIEW_ROWS = 10;
const PREVIEW_BYTES = 1 << 16;

/** The first whole rows of a file's data, and whether they are all. */
export async function firstBlockOf({
  file,
  layout,
}: Pick<ReadFile, 'file' | 'layout'>): Promise<{ block: Buffer; isWhole: boolean }> {
  const reader = await openReader(file, layout.dataOffset, NO_METER);
  const space = Buffer.allocUnsafe(PREVIEW_BYTES + 2 * LIMITS.rowBytes);
  const cutter = new BlockCutter(reader, layout.dialect.delimiter);
  return { block: await cutter.next(space, PREVIEW_BYTES).finally(reader.close), isWhole: cutter.isDone };
}

export async function firstRowsOf({ file, layout, laterLines }: PointFile, count: number): Promise<PreviewRow[]> {
  const { block } = await firstBlockOf({ file, layout });
  const { table } = readPoints(block, layout, { laterLines: laterLines[0] });
  return Array.from({ length: Math.min(table.rows, count) }, (_, row) => {
    const own: Record<string, string | number | null> = {};
    const kept: [string, unknown][] = [];
    for (const [name, column] of table.columns) {
      const header = keptHeader(name);
      if (header !== undefined) kept.push([header, cellAt(column, row)]);
      else own[name] = name === POINT.time ? new Date(column.values[row]).toISOString() : cellAt(column, row);
    }
    return kept.length === 0 ? own : { ...own, kept: Object.fromEntries(kept) };
  });
}

/** Reads files to their end as an import would, and stores nothing. It needs no database. */
export async function previewFiles(
  context: Context,
  inputs: readonly (Input | FoundFile)[],
  options: ReadOptions,
): Promise<Preview> {
  checkReadOptions(options);
  const spill = new Spill(context.services.home);
  try {
    const read = await readInputs(context, await findFiles(inputs), pointInputs(context, options), spill);
    return { ...describeReading(read), firstRows: await firstRowsOf(read.files[0], PREVIEW_ROWS) };
  } finally {
    await spill.close();
  }
}
