import { join } from 'node:path';
import { cellAt, concatTables } from '../../../server/core/table.ts';
import { decodeTable } from '../../../server/formats/chunk/table-codec.ts';
import type { MotionOptions } from '../../../server/formats/motion/options.ts';
import { readMotionFiles } from '../../../server/jobs/motion/import/read-motion.ts';
import { context, type Files, folderOf } from '../input/reading.ts';

export const START_MS = 1_700_000_000_000;

/** Each sample of encoded chunks as [time, x, y, z, label]. */
export function rowsOf(chunks: readonly { data: Uint8Array }[]) {
  const table = concatTables(chunks.map(({ data }) => decodeTable(data)));
  return Array.from({ length: table.rows }, (_, row) =>
    ['time', 'x', 'y', 'z', 'label'].map((name) => cellAt(table.columns.get(name), row)),
  );
}

export async function readPaths(paths: string[], options: MotionOptions = {}) {
  const { reading, streams } = await readMotionFiles(
    context,
    paths.map((path) => ({ path })),
    options,
  );
  const all = streams.map(({ participant, source, chunks }) => ({ participant, ...source, rows: rowsOf(chunks) }));
  return { ...reading, layout: reading.layouts[0], streams: all, samples: all[0].rows };
}

/** Reads the first of `files`, or the folder that it is in. */
export function readFiles(files: Files, options?: MotionOptions) {
  return readPaths([join(folderOf(files), Object.keys(files)[0].split('/')[0])], options);
}

export const readMotion = (content: string | Uint8Array, options?: MotionOptions) =>
  readFiles({ 'anna.csv': content }, options);

export const lines = (header: string, count: number, line: (row: number) => string) =>
  [header, ...Array.from({ length: count }, (_, row) => line(row)), ''].join('\n');

/** A synthetic walk in m/s², with gravity along y. */
export const walk = (row: number, scale = 1, gravity = 9.81) =>
  [Math.sin(row / 3), gravity + 3 * Math.sin(row / 2), Math.cos(row / 5)].map((value) =>
    Number((value * scale).toFixed(4)),
  );
