import { fieldsAsRead } from '../../formats/points/layout.ts';
import { ROLES, type Role } from '../../formats/points/roles.ts';
import type { PointFile } from './point-inputs.ts';
import { type ReadFile, withFileLines } from './read-file.ts';
import type { ReadInputs } from './read-inputs.ts';

/** Which column took which role, in the files that are alike in this. */
export interface LayoutSummary {
  readonly files: number;
  readonly firstFile: string;
  /** With no `participant`, that comes from the file's name or folder. */
  readonly columns: Partial<Record<Role, string>>;
  readonly kept: readonly string[];
}

export interface ReadingSummary<Layout = LayoutSummary> {
  readonly files: number;
  /** Rows of data, good and bad. */
  readonly rows: number;
  readonly rejects: number;
  readonly firstReject?: { readonly file: string; readonly line: number; readonly reason: string };
  readonly layouts: readonly Layout[];
  /** What was assumed, corrected or passed over. */
  readonly notices: readonly string[];
}

function layoutsOf(files: readonly PointFile[]): LayoutSummary[] {
  const layouts = new Map<string, LayoutSummary>();
  for (const { file, layout } of files) {
    const { headers } = layout;
    const fields = fieldsAsRead(layout);
    const columns = Object.fromEntries(
      ROLES.flatMap((role) => (fields[role] === undefined ? [] : [[role, headers[fields[role]]]])),
    );
    const kept = layout.kept.map(({ name }) => name);
    const key = JSON.stringify([columns, kept]);
    const known = layouts.get(key);
    layouts.set(key, { files: (known?.files ?? 0) + 1, firstFile: known?.firstFile ?? file.name, columns, kept });
  }
  return [...layouts.values()];
}

function firstRejectOf(files: readonly ReadFile[]): ReadingSummary['firstReject'] {
  const file = files.find(({ rejects }) => rejects > 0);
  if (file === undefined) return undefined;
  const index = file.blocks.findIndex(({ rejects }) => rejects > 0);
  const [{ line, reason }] = withFileLines(file, index, file.blocks[index].rejectBatches[0]());
  return { file: file.file.name, line, reason };
}

export function summariseReading<Layout>(
  { files, notices }: ReadInputs,
  layouts: readonly Layout[],
): ReadingSummary<Layout> {
  const rejects = files.reduce((sum, file) => sum + file.rejects, 0);
  const rows = files.reduce((sum, file) => sum + file.points, rejects);
  return { files: files.length, rows, rejects, firstReject: firstRejectOf(files), layouts, notices };
}

export function describeReading(read: ReadInputs<PointFile>): ReadingSummary {
  return summariseReading(read, layoutsOf(read.files));
}
