import { pipeline, Readable } from 'node:stream';
import { createGzip } from 'node:zlib';
import { UserError } from '../../core/errors.ts';
import { counted, listed } from '../../core/wording.ts';
import { FORMAT_NAMES, type FormatName, formatOfPath, OUTPUT_FORMATS } from '../../formats/output/formats.ts';
import type { EncodedRows, OutputColumn } from '../../formats/output/output-format.ts';
import { replaceFile } from '../../formats/output/replace-file.ts';
import { writeSparkLayout } from '../../formats/output/spark-layout.ts';
import { getDataset } from '../../store/datasets.ts';
import type { Context } from '../context.ts';
import type { Export, TableOptions, TableSource } from './table-source.ts';
import { TABLE_KINDS, TABLES, type TableName } from './tables.ts';
import { TRACKINTEL_FILES } from './trackintel-tables.ts';

export const EXPORT_FORMATS = [...FORMAT_NAMES, 'spark', 'trackintel'] as const;
export type ExportFormat = (typeof EXPORT_FORMATS)[number];
/** The formats that give one file for a table. */
export type FileFormat = Exclude<ExportFormat, 'spark'>;

export interface ExportRequest extends TableOptions {
  readonly dataset: string;
  readonly table: TableName;
}

export interface ExportSummary {
  readonly table: TableName;
  readonly rows: number;
  readonly notices: readonly string[];
}

type Consumer = (columns: readonly OutputColumn[], batches: AsyncIterable<readonly EncodedRows[]>) => Promise<void>;

function fileFormatsOf(table: TableName): FormatName[] {
  const { geometry } = TABLE_KINDS[table];
  return FORMAT_NAMES.filter((name) => {
    const { positions } = OUTPUT_FORMATS[name];
    return positions === undefined || geometry === 'track' || (geometry === 'shapes' && positions === 'in-table');
  });
}

/** A table that takes `by` has `spark` only if it is split by participant. */
export function formatsOf(table: TableName): ExportFormat[] {
  const formats: ExportFormat[] = fileFormatsOf(table);
  if (!TABLE_KINDS[table].isPooled) formats.push('spark');
  if (TRACKINTEL_FILES.some((file) => file.table === table)) formats.push('trackintel');
  return formats;
}

/** Those that write a table's own columns, and nothing else. */
const SHAREABLE_FORMATS: readonly ExportFormat[] = ['csv', 'geojson', 'gpx', 'parquet', 'spark'];

export function shareableFormatsOf(table: TableName): ExportFormat[] {
  if (!TABLE_KINDS[table].options.includes('share')) return [];
  return formatsOf(table).filter((format) => SHAREABLE_FORMATS.includes(format));
}

function checkFormatFits({ table, by }: ExportRequest, format: ExportFormat): void {
  const { geometry, options } = TABLE_KINDS[table];
  const isUnsplit = format === 'spark' && options.includes('by') && !by?.includes('participant');
  if (formatsOf(table).includes(format) && !isUnsplit) return;
  if (format === 'spark')
    throw new UserError('usage', `The table ${table} has no participant to split Spark's layout by.`);
  if (format === 'trackintel') {
    const tables = TRACKINTEL_FILES.map((file) => file.table);
    throw new UserError('usage', `trackintel has no table like ${table}. It takes ${listed(tables)}.`);
  }
  const lack = geometry ? 'track points' : 'positions';
  throw new UserError(
    'usage',
    `The table ${table} has no ${lack}, which ${format} needs. Use ${fileFormatsOf(table).join(' or ')}.`,
  );
}

export function checkOptionsFit(given: TableOptions, table?: TableName): void {
  const { by, cellM, zones, zoneName, windowS, maxGapMs } = given;
  const options = table === undefined ? [] : TABLE_KINDS[table].options;
  if (by !== undefined && !options.includes('by'))
    throw new UserError('usage', '--by belongs to the table modal-split.');
  if ((cellM ?? zones ?? zoneName) !== undefined && !options.includes('zones'))
    throw new UserError('usage', '--cell and --zones belong to the table flows.');
  if ((windowS ?? maxGapMs) !== undefined && !options.includes('window'))
    throw new UserError('usage', '--window and --max-gap-ms belong to the table window-features.');
}

/** With no table, it is about the folder for trackintel. */
export function checkShareable({ share }: TableOptions, format: ExportFormat, table?: TableName): void {
  if (share === undefined || (table !== undefined && shareableFormatsOf(table).includes(format))) return;
  if (table === undefined || shareableFormatsOf(table).length > 0)
    throw new UserError('usage', `The format ${format} cannot be made safe to share.`);
  const others = TABLES.filter((other) => shareableFormatsOf(other).length > 0);
  throw new UserError('usage', `The table ${table} cannot be made safe to share. These can: ${others.join(', ')}.`);
}

export function checkRequest(request: ExportRequest, format: ExportFormat): void {
  checkOptionsFit(request, request.table);
  checkFormatFits(request, format);
  checkShareable(request, format, request.table);
}

export function encodingOf(format: FileFormat): FormatName {
  return format === 'trackintel' ? 'csv' : format;
}

/** A table whose summary is known once its batches have been taken. */
export interface TableStream {
  readonly columns: readonly OutputColumn[];
  readonly batches: AsyncIterable<readonly EncodedRows[]>;
  summary(): ExportSummary;
}

export async function streamTable(
  table: TableName,
  format: FileFormat,
  under: Omit<Export, 'format'>,
): Promise<TableStream> {
  const file = format === 'trackintel' ? TRACKINTEL_FILES.find((one) => one.table === table) : undefined;
  const source: TableSource = await (file ?? TABLE_KINDS[table]).open({ ...under, format: encodingOf(format) });
  let rows = 0;
  let rowsLeftOut = 0;
  async function* batches(): AsyncGenerator<readonly EncodedRows[]> {
    for await (const batch of source.batches) {
      under.context.signal.throwIfAborted();
      rows += batch.rows;
      rowsLeftOut += batch.rowsLeftOut;
      yield batch.pieces;
    }
  }
  const summary = (): ExportSummary => {
    const notices = [...source.notices];
    if (rowsLeftOut > 0)
      notices.push(`Left out ${counted(rowsLeftOut, 'point')} with no position, which ${format} cannot hold.`);
    if (rows === 0 && format === 'trackintel')
      notices.push(`There are no ${table} to write, and trackintel may refuse an empty table.`);
    return { table, rows, notices };
  };
  return { columns: source.columns, batches: batches(), summary };
}

/** Lets `work` read the dataset as it stands at one moment. */
export async function withExport<Result>(
  context: Context,
  request: Omit<ExportRequest, 'table'>,
  work: (under: Omit<Export, 'format'>) => Promise<Result>,
): Promise<Result> {
  return (await context.services.database()).snapshot(async (session) =>
    work({ context, session, dataset: await getDataset(session.db, request.dataset), options: request }),
  );
}

/** A fault in the request is thrown before `consume` is called. */
export async function exportRows(
  context: Context,
  request: ExportRequest,
  format: ExportFormat,
  consume: Consumer,
): Promise<ExportSummary> {
  checkRequest(request, format);
  return withExport(context, request, async (under) => {
    const { columns, batches, summary } = await streamTable(request.table, format === 'spark' ? 'csv' : format, under);
    await consume(columns, batches);
    return summary();
  });
}

export function gzipped(bytes: AsyncIterable<Uint8Array>): AsyncIterable<Uint8Array> {
  // An error of either stream reaches the reader of the last, so the callback has nothing to do.
  return pipeline(Readable.from(bytes), createGzip(), () => {});
}

/** Streams a table to `write`, which must take all of it or fail. */
export function exportToStream(
  context: Context,
  request: ExportRequest,
  format: FileFormat,
  write: (bytes: AsyncIterable<Uint8Array>) => Promise<void>,
): Promise<ExportSummary> {
  return exportRows(context, request, format, (columns, batches) =>
    write(OUTPUT_FORMATS[encodingOf(format)].join(columns, batches)),
  );
}

/** Writes a table to a file, gzipped if its name ends in `.gz`, or to a folder in Spark's layout. */
export function exportToPath(
  context: Context,
  request: ExportRequest,
  path: string,
  format: ExportFormat = formatOfPath(path),
): Promise<ExportSummary> {
  if (format === 'spark')
    return exportRows(context, request, format, (columns, batches) => writeSparkLayout(path, columns, batches));
  return exportToStream(context, request, format, (bytes) =>
    replaceFile(path, /\.gz$/i.test(path) ? gzipped(bytes) : bytes),
  );
}
