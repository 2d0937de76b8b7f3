import { UserError } from '../core/errors.ts';
import { formatCount } from '../core/wording.ts';

/** What a file may ask of the reader. docs/importing.md and docs/formats.md list these. */
export const LIMITS = {
  rowBytes: 1 << 20,
  /** As many as a spreadsheet has. */
  columns: 16_384,
  keptColumns: 256,
  /** Title and comment rows above the header. */
  leadingRows: 1000,
  participantIdLength: 200,
  /** How much of a bad row is kept in `rejects`. */
  rejectTextLength: 4096,
  /** Layers of zip and gzip around a file. */
  archiveDepth: 4,
  /** In one file, with those of the archives inside it. */
  archiveEntries: 500_000,
  /** A file may unpack, or convert, to this many times its size, plus `unpackedSlackBytes`. */
  unpackedRatio: 250,
  unpackedSlackBytes: 128 << 20,
  /** What is copied to a temporary file: a pipe, or an archive or Parquet file inside an archive. */
  spooledBytes: 256 * 2 ** 30,
  /** Of JSON and XML. */
  nesting: 64,
  /** One tag, text or comment. */
  xmlTokenBytes: 4 << 20,
  xmlEntityLength: 64,
  /** One feature or other record is held whole. These admit a line of a million timed positions. */
  jsonRecordBytes: 64 << 20,
  jsonRecordValues: 5_000_000,
  /** A workbook's shared strings, styles and list of sheets are held whole. */
  heldBytes: 256 << 20,
  heldItems: 5_000_000,
  labelsBytes: 16 << 20,
  sheetRows: 1 << 20,
  /** A row group is held whole. */
  parquetGroupBytes: 1 << 30,
  parquetGroupValues: 64_000_000,
  parquetFooterBytes: 64 << 20,
} as const;

/** As in "it is nested deeper than the limit of 64 levels." */
export function overLimit(excess: string, limit: number, unit: string): UserError {
  return new UserError('bad-input', `${excess} than the limit of ${formatCount(limit)} ${unit}.`);
}
