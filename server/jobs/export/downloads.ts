/** Exports as one stream of bytes each, for those who cannot be handed a folder. */
import { UserError } from '../../core/errors.ts';
import { OUTPUT_FORMATS } from '../../formats/output/formats.ts';
import type { FolderFile } from '../../formats/output/replace-folder.ts';
import { sparkFiles } from '../../formats/output/spark-layout.ts';
import { zipped } from '../../formats/output/zip.ts';
import { getDataset } from '../../store/datasets.ts';
import type { Context } from '../context.ts';
import {
  type ExportFormat,
  type ExportRequest,
  encodingOf,
  exportRows,
  exportToStream,
  formatsOf,
  gzipped,
  shareableFormatsOf,
} from './export.ts';
import { TABLE_KINDS, TABLES, type TableKind } from './tables.ts';
import { exportTrackintelFiles } from './trackintel-folder.ts';

/** `trackintel` stands for all the files that it reads. */
export const DOWNLOADS = [...TABLES, 'trackintel'] as const;
export type DownloadName = (typeof DOWNLOADS)[number];

export interface DownloadRequest extends Omit<ExportRequest, 'table'> {
  readonly table: DownloadName;
  readonly format: ExportFormat;
  readonly gzip?: boolean;
}

interface FileType {
  readonly extension: string;
  readonly contentType: string;
  readonly isBinary?: boolean;
}

interface DownloadKind extends Pick<TableKind, 'group' | 'description' | 'options'> {
  readonly name: DownloadName;
  readonly needs: NonNullable<TableKind['needs']> | null;
  readonly formats: readonly {
    readonly name: ExportFormat;
    readonly extension: string;
    readonly canGzip: boolean;
    readonly canShare: boolean;
  }[];
}

const ZIP: FileType = { extension: 'zip', contentType: 'application/zip', isBinary: true };
const GZIP_TYPE = 'application/gzip';
export const DOWNLOAD_TYPES = [...[...Object.values(OUTPUT_FORMATS), ZIP].map((type) => type.contentType), GZIP_TYPE];

const TRACKINTEL_FOLDER: Omit<TableKind, 'open'> = {
  group: 'Other',
  description: 'Points and diaries, as trackintel reads them.',
  needs: 'diary',
  options: ['filter'],
};

export function usualFormatOf(table: DownloadName): ExportFormat {
  return table === 'trackintel' ? table : 'csv';
}

export function fileTypeOf({ table, format, gzip }: Pick<DownloadRequest, 'table' | 'format' | 'gzip'>): FileType {
  if (table === 'trackintel' && format !== table)
    throw new UserError('usage', `The folder for trackintel cannot be had as ${format}.`);
  const type = table === 'trackintel' || format === 'spark' ? ZIP : OUTPUT_FORMATS[encodingOf(format)];
  if (!gzip) return type;
  if (type.isBinary) throw new UserError('usage', `A .${type.extension} file is compressed already: leave out gzip.`);
  return { extension: `${type.extension}.gz`, contentType: GZIP_TYPE };
}

export async function listDownloads(context: Context, dataset: string): Promise<DownloadKind[]> {
  await getDataset((await context.services.database()).db, dataset);
  return DOWNLOADS.map((table) => {
    const {
      group,
      description,
      needs = null,
      options,
    } = table === 'trackintel' ? TRACKINTEL_FOLDER : TABLE_KINDS[table];
    const formats = (table === 'trackintel' ? [table] : formatsOf(table)).map((format) => {
      const { extension, isBinary } = fileTypeOf({ table, format });
      const canShare = table !== 'trackintel' && shareableFormatsOf(table).includes(format);
      return { name: format, extension, canGzip: !isBinary, canShare };
    });
    return { name: table, group, description, needs, options, formats };
  });
}

/** Streams the file to `write`, which must take all of it or fail. A fault in the request is thrown before that. */
export async function exportDownload(
  context: Context,
  { table, format, gzip, ...request }: DownloadRequest,
  write: (bytes: AsyncIterable<Uint8Array>) => Promise<void>,
): Promise<unknown> {
  const writeZip = (files: AsyncIterable<FolderFile>): Promise<void> => write(zipped(files));
  if (table === 'trackintel') return exportTrackintelFiles(context, request, writeZip);
  if (format === 'spark')
    return exportRows(context, { ...request, table }, format, (columns, batches) =>
      writeZip(sparkFiles(columns, batches)),
    );
  return exportToStream(context, { ...request, table }, format, (bytes) => write(gzip ? gzipped(bytes) : bytes));
}
