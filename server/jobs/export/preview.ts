import { setTimeout } from 'node:timers/promises';
import { decodeText } from '../../formats/cells/text.ts';
import { RecordSplitter } from '../../formats/csv/record.ts';
import type { Context } from '../context.ts';
import { type DownloadRequest, fileTypeOf } from './downloads.ts';
import { checkRequest, streamTable, type TableStream, withExport } from './export.ts';
import { checkTrackintelFolder } from './trackintel-folder.ts';

const PREVIEW_ROWS = 10;
const CELL_CHARACTERS = 200;
/** A table that adds up the whole study has no first row until all has been read. */
const PATIENCE_MS = 4000;
const COMMA = 44;

export interface Preview {
  readonly columns: readonly { readonly name: string; readonly isNumber: boolean }[];
  /** As they are written in CSV. */
  readonly rows: readonly (readonly string[])[];
  readonly isComplete: boolean;
  readonly notices: readonly string[];
}

function shortened(cell: string): string {
  return cell.length > CELL_CHARACTERS ? `${cell.slice(0, CELL_CHARACTERS).toWellFormed()}…` : cell;
}

/** Adds the first rows to `rows`, and tells whether they are all. */
async function readFirstRows({ batches }: TableStream, rows: string[][]): Promise<boolean> {
  const splitter = new RecordSplitter(COMMA);
  for await (const batch of batches) {
    for (const { bytes } of batch) {
      for (let at = 0; at < bytes.length; ) {
        if (rows.length === PREVIEW_ROWS) return false;
        at = splitter.split(bytes, at, bytes.length);
        rows.push(splitter.texts(bytes, decodeText).map(shortened));
      }
    }
  }
  return true;
}

async function previewOf(stream: TableStream, signal: AbortSignal): Promise<Preview> {
  const rows: string[][] = [];
  const isComplete = await Promise.race([
    readFirstRows(stream, rows),
    setTimeout(PATIENCE_MS, false, { signal, ref: false }),
  ]);
  const columns = stream.columns.map(({ header, type }) => ({
    name: header,
    isNumber: type !== 'text' && type !== 'iso-time',
  }));
  return { columns, rows: [...rows], isComplete, notices: stream.summary().notices };
}

/** Leaves a snapshot by failing, since only closing its connection stops the rest of a table from coming. */
class SeenEnough extends Error {
  readonly preview: Preview;

  constructor(preview: Preview) {
    super('The preview has its rows.');
    this.preview = preview;
  }
}

/** The first rows of a download, or of its first file. It fails as the download would. */
export async function previewDownload(context: Context, request: DownloadRequest): Promise<Preview> {
  const { table, format } = request;
  fileTypeOf(request);
  const first = table === 'trackintel' ? 'points' : table;
  checkRequest({ ...request, table: first }, format);
  return withExport(context, request, async (under) => {
    if (table === 'trackintel') await checkTrackintelFolder(under);
    const stream = await streamTable(first, format === 'trackintel' ? format : 'csv', under);
    const preview = await previewOf(stream, context.signal);
    if (preview.isComplete) return preview;
    throw new SeenEnough(preview);
  }).catch((error) => (error instanceof SeenEnough ? error.preview : Promise.reject(error)));
}
