import { pipeline, Readable } from 'node:stream';
import { createGzip } from 'node:zlib';
import { UserError } from '../../core/errors.ts';
import { counted, listed } from '../../core/wording.ts';
import { FORMAT_NAMES, type FormatName, formatOfPath, OUTPUT_FORMATS } from '../../formats/output/formats.ts';
import type { EncodedRows, OutputColumn, OutputRole } from '../../formats/output/output-format.ts';
import { replaceFile } from '../../formats/output/replace-file.ts';
import { writeSparkLayout } from '../../formats/output/spark-layout.ts';
import { getDataset } from '../../store/datasets.ts';
import type { Context } from '../context.ts';
import type { Export, TableOptions, TableSource } from './table-source.ts';
import { TABLE_SOURCES, type TableName } from './tables.ts';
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

function hasRole(columns: readonly OutputColumn[], role: OutputRole): boolean {
  return columns.some((column) => column.role === role);
}

function checkFormatFits(table: TableName, { columns, hasLines }: TableSource, format: FormatName): void {
  const fits = (name: FormatName): boolean => {
    const { positions } = OUTPUT_FORMATS[name];
    if (hasLines && positions === 'in-table') return true;
    return (
      positions === undefined || (hasRole(columns, 'lat') && (positions === 'in-table' || hasRole(columns, 'time')))
    );
  };
  if (fits(format)) return;
  const lack = hasRole(columns, 'lat') || hasLines ? 'track points' : 'positions';
  throw new UserError(
    'usage',
    `The table ${table} has no ${lack}, which ${format} needs. Use ${FORMAT_NAMES.filter(fits).join(' or ')}.`,
  );
}

export function checkOptionsFit({ by, cellM, zones, zoneName }: TableOptions, table?: TableName): void {
  if (by !== undefined && table !== 'modal-split')
    throw new UserError('usage', '--by belongs to the table modal-split.');
  if ((cellM ?? zones ?? zoneName) !== undefined && table !== 'flows')
    throw new UserError('usage', '--cell and --zones belong to the table flows.');
}

function openTable(table: TableName, format: FileFormat, under: Export): Promise<TableSource> {
  if (format !== 'trackintel') return TABLE_SOURCES[table](under);
  const known = TRACKINTEL_FILES.find((file) => file.table === table);
  if (known !== undefined) return known.open(under);
  const tables = TRACKINTEL_FILES.map((file) => file.table);
  throw new UserError('usage', `trackintel has no table like ${table}. It takes ${listed(tables)}.`);
}

function encodingOf(format: FileFormat): FormatName {
  return format === 'trackintel' ? 'csv' : format;
}

/** A table whose summary is known once its batches have been taken. */
interface TableStream {
  readonly columns: readonly OutputColumn[];
  readonly batches: AsyncIterable<readonly EncodedRows[]>;
  summary(): ExportSummary;
}

export async function streamTable(
  table: TableName,
  format: FileFormat,
  under: Omit<Export, 'format'>,
): Promise<TableStream> {
  const source = await openTable(table, format, { ...under, format: encodingOf(format) });
  checkFormatFits(table, source, encodingOf(format));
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

/** Gives `consume` the table as it stands at one moment. A fault in the request is thrown before `consume` is called. */
async function exportRows(
  context: Context,
  request: ExportRequest,
  format: FileFormat,
  consume: Consumer,
): Promise<ExportSummary> {
  checkOptionsFit(request, request.table);
  return (await context.services.database()).snapshot(async (session) => {
    const dataset = await getDataset(session.db, request.dataset);
    const { columns, batches, summary } = await streamTable(request.table, format, {
      context,
      session,
      dataset,
      options: request,
    });
    await consume(columns, batches);
    return summary();
  });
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
  if (format === 'spark') {
    return exportRows(context, request, 'csv', (columns, batches) => {
      if (hasRole(columns, 'participant')) return writeSparkLayout(path, columns, batches);
      throw new UserError('usage', `The table ${request.table} has no participant to split Spark's layout by.`);
    });
  }
  return exportToStream(context, request, format, (bytes) =>
    // An error of either stream reaches the reader of the last, so the callback has nothing to do.
    replaceFile(path, /\.gz$/i.test(path) ? pipeline(Readable.from(bytes), createGzip(), () => {}) : bytes),
  );
}
