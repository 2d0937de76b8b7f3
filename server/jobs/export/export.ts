import { pipeline, Readable } from 'node:stream';
import { createGzip } from 'node:zlib';
import { countPoints } from '../../core/chunk.ts';
import { mapAhead } from '../../core/concurrency.ts';
import { UserError } from '../../core/errors.ts';
import { tableOf } from '../../core/table.ts';
import { counted } from '../../core/wording.ts';
import { ByteWriter } from '../../formats/byte-writer.ts';
import { FORMAT_NAMES, type FormatName, formatOfPath, OUTPUT_FORMATS } from '../../formats/output/formats.ts';
import type { EncodedRows, OutputColumn } from '../../formats/output/output-format.ts';
import { replaceFile } from '../../formats/output/replace-file.ts';
import { writeSparkLayout } from '../../formats/output/spark-layout.ts';
import { countSelectedPoints, streamSelectedChunks } from '../../store/chunk-selection.ts';
import type { Session } from '../../store/database.ts';
import { type Dataset, getDataset, listColumns } from '../../store/datasets.ts';
import { streamRejects } from '../../store/rejects.ts';
import type { Context } from '../context.ts';
import { type EncodedBatch, threadShares } from './encode-chunks.ts';
import { getLastCompleteRun, type RowFilter, selectChunks, stalenessNotices } from './selection.ts';
import { columnsOf, type PointTable, REJECT_COLUMNS, type TableName } from './tables.ts';

export const EXPORT_FORMATS = [...FORMAT_NAMES, 'spark'] as const;
export type ExportFormat = (typeof EXPORT_FORMATS)[number];

export interface ExportRequest extends RowFilter {
  readonly dataset: string;
  readonly table: TableName;
}

export interface ExportSummary {
  readonly table: TableName;
  readonly rows: number;
  readonly notices: readonly string[];
}

interface TableSource {
  readonly columns: readonly OutputColumn[];
  readonly batches: AsyncIterable<EncodedBatch>;
  readonly notices: readonly string[];
}

type Consumer = (columns: readonly OutputColumn[], batches: AsyncIterable<readonly EncodedRows[]>) => Promise<void>;

async function pointSource(
  context: Context,
  session: Session,
  dataset: Dataset,
  table: PointTable,
  filter: RowFilter,
  format: FormatName,
): Promise<TableSource> {
  const { db } = session;
  const { threads } = context.services;
  const run = table === 'points' ? undefined : await getLastCompleteRun(db, dataset, 'rules');
  const selection = await selectChunks(db, dataset, filter, run?.method);
  const columns = columnsOf(table, await listColumns(db, dataset.id));
  const points = await countSelectedPoints(db, selection);
  const period = { fromMs: selection.fromMs, untilMs: selection.untilMs };
  let pointsDone = 0;
  const shares = threadShares(streamSelectedChunks(session, selection), columns.length);
  const batches = mapAhead(shares, threads.count + 2, async (chunks) => {
    const batch = await threads.run('encodeChunks', { chunks, table, period, columns, format });
    pointsDone += countPoints(chunks);
    context.progress.update('Exporting', pointsDone, points);
    return batch;
  });
  return { columns, batches, notices: run === undefined ? [] : stalenessNotices(dataset, run) };
}

function rejectSource(session: Session, dataset: Dataset, filter: RowFilter, format: FormatName): TableSource {
  if (filter.participants !== undefined || filter.from !== undefined || filter.to !== undefined) {
    throw new UserError('usage', 'Rejects have no participant and no time, so they cannot be filtered by them.');
  }
  const batches = mapAhead(streamRejects(session, dataset.id), 1, async (rejects) => {
    const out = new ByteWriter();
    OUTPUT_FORMATS[format].encodeRows(tableOf(rejects, ['file', 'line', 'reason', 'text']), REJECT_COLUMNS, out);
    return { rows: rejects.length, rowsLeftOut: 0, pieces: [{ participant: '', bytes: out.take() }] };
  });
  return { columns: REJECT_COLUMNS, batches, notices: [] };
}

function checkFormatFits(table: TableName, columns: readonly OutputColumn[], format: FormatName): void {
  if (OUTPUT_FORMATS[format].positions === undefined || columns.some(({ role }) => role === 'lat')) return;
  const fitting = FORMAT_NAMES.filter((name) => OUTPUT_FORMATS[name].positions === undefined);
  throw new UserError(
    'usage',
    `The table ${table} has no positions, which ${format} needs. Use ${fitting.join(' or ')}.`,
  );
}

function leftOutNotices(rowsLeftOut: number, format: FormatName): string[] {
  if (rowsLeftOut === 0) return [];
  return [`Left out ${counted(rowsLeftOut, 'point')} with no position, which ${format} cannot hold.`];
}

/** Gives `consume` the table as it stands at one moment. A fault in the request is thrown before `consume` is called. */
async function exportRows(
  context: Context,
  request: ExportRequest,
  format: FormatName,
  consume: Consumer,
): Promise<ExportSummary> {
  const { table } = request;
  return (await context.services.database()).snapshot(async (session) => {
    const dataset = await getDataset(session.db, request.dataset);
    const source =
      table === 'rejects'
        ? rejectSource(session, dataset, request, format)
        : await pointSource(context, session, dataset, table, request, format);
    checkFormatFits(table, source.columns, format);
    let rows = 0;
    let rowsLeftOut = 0;
    async function* pieces(): AsyncGenerator<readonly EncodedRows[]> {
      for await (const batch of source.batches) {
        context.signal.throwIfAborted();
        rows += batch.rows;
        rowsLeftOut += batch.rowsLeftOut;
        yield batch.pieces;
      }
    }
    await consume(source.columns, pieces());
    return { table, rows, notices: [...source.notices, ...leftOutNotices(rowsLeftOut, format)] };
  });
}

/** Streams a table to `write`, which must take all of it or fail. */
export function exportToStream(
  context: Context,
  request: ExportRequest,
  format: FormatName,
  write: (bytes: AsyncIterable<Uint8Array>) => Promise<void>,
): Promise<ExportSummary> {
  return exportRows(context, request, format, (columns, batches) =>
    write(OUTPUT_FORMATS[format].join(columns, batches)),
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
    if (request.table === 'rejects')
      throw new UserError('usage', "Rejects have no participant to split Spark's layout by.");
    return exportRows(context, request, 'csv', (columns, batches) => writeSparkLayout(path, columns, batches));
  }
  return exportToStream(context, request, format, (bytes) =>
    // An error of either stream reaches the reader of the last, so the callback has nothing to do.
    replaceFile(path, /\.gz$/i.test(path) ? pipeline(Readable.from(bytes), createGzip(), () => {}) : bytes),
  );
}
