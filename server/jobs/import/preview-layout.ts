/** What the start of one table shows, whether or not it can be read. */
import lookUpZone from '@photostructure/tz-lookup';
import { UserError } from '../../core/errors.ts';
import { firstRecords, type TableSample } from '../../formats/csv/sample.ts';
import { NO_METER, seekableFile } from '../../formats/input/input-file.ts';
import type { LaidOutFile } from '../../formats/input/lay-out.ts';
import type { RoleFields } from '../../formats/points/choose-fields.ts';
import { fieldsAsRead, layoutId, partialFields, type ReadOptions } from '../../formats/points/layout.ts';
import { ROLES, type Role } from '../../formats/points/roles.ts';
import type { TrackFile } from '../../formats/track-files.ts';
import { firstBlockOf, firstRowsOf, type PreviewRow } from './preview.ts';
import type { PointBlock } from './read-block.ts';
import { type FileReader, type ReadFile, withFileLines } from './read-file.ts';

export interface Problem {
  readonly file: string;
  readonly message: string;
  /** `may-fail` if the rest of the file could still settle it. */
  readonly outcome: 'fails' | 'may-fail' | 'passed-over';
}

export interface LayoutPreview {
  readonly id: string;
  files: number;
  readonly firstFile: string;
  readonly columns: readonly { readonly header: string; readonly role: Role | null }[];
  readonly rawRows: readonly (readonly string[])[];
  readonly points: readonly PreviewRow[];
  readonly rejects: readonly { readonly line: number; readonly reason: string }[];
  readonly positionZone?: string;
  readonly notices: readonly string[];
  problem?: Problem;
}

export const SHOWN_ROWS = 5;
const SHOWN_CELL_LENGTH = 200;

function tablePreview(
  { headers, rows }: Pick<TableSample, 'headers' | 'rows'>,
  firstFile: string,
  fields: RoleFields,
): LayoutPreview {
  return {
    id: layoutId(headers),
    files: 1,
    firstFile,
    columns: headers.map((header, field) => ({ header, role: ROLES.find((role) => fields[role] === field) ?? null })),
    rawRows: rows
      .slice(0, SHOWN_ROWS)
      .map((row) => headers.map((_, at) => (row[at] ?? '').slice(0, SHOWN_CELL_LENGTH))),
    points: [],
    rejects: [],
    notices: [],
  };
}

export function previewUnreadable(sample: TableSample, problem: Problem, options: ReadOptions): LayoutPreview {
  return { ...tablePreview(sample, problem.file, partialFields(sample, options)), problem };
}

/** A table whose data is only `block`. */
export function blockAsFile<File extends LaidOutFile>(table: File, block: Buffer): File {
  const file = seekableFile(table.file.name, {
    size: block.length,
    read: (start, end): Buffer => block.subarray(start, end),
  });
  return { ...table, file, layout: { ...table.layout, dataOffset: 0 } };
}

export function firstRejectsOf(read: ReadFile): LayoutPreview['rejects'] {
  const rejects = withFileLines(read, 0, read.blocks[0].rejectBatches.at(0)?.().slice(0, SHOWN_ROWS) ?? []);
  return rejects.map(({ line, reason }) => ({ line, reason }));
}

/** Reads the start of a track as an import would read a file that ended there. */
export async function previewTrack(
  reader: FileReader<TrackFile, PointBlock>,
  track: TrackFile,
): Promise<LayoutPreview> {
  const { name } = track.file;
  const { block, isWhole } = await firstBlockOf(track);
  const { headers, dialect } = track.layout;
  const sample = { headers, rows: firstRecords(block, dialect.delimiter, SHOWN_ROWS).map(({ cells }) => cells) };
  try {
    const read = await reader.read(blockAsFile(track, block), NO_METER);
    const points = await firstRowsOf(read, SHOWN_ROWS);
    const placed = points.find(({ lat }) => typeof lat === 'number');
    return {
      ...tablePreview(sample, name, fieldsAsRead(read.layout)),
      points,
      rejects: firstRejectsOf(read),
      positionZone: placed && lookUpZone(placed.lat as number, placed.lon as number),
      notices: read.notices,
    };
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    const problem: Problem = { file: name, message: error.message, outcome: isWhole ? 'fails' : 'may-fail' };
    return { ...tablePreview(sample, name, track.layout.fields), problem };
  }
}
