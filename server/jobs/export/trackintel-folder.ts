import { CSV } from '../../formats/output/csv.ts';
import { type FolderFile, replaceFolder } from '../../formats/output/replace-folder.ts';
import type { Context } from '../context.ts';
import { getLastCompleteRun, selectChunks } from '../tracks/selection.ts';
import {
  checkOptionsFit,
  checkShareable,
  type ExportRequest,
  type ExportSummary,
  streamTable,
  withExport,
} from './export.ts';
import type { Export } from './table-source.ts';
import { TRACKINTEL_FILES } from './trackintel-tables.ts';

export interface FolderSummary {
  readonly files: readonly (Omit<ExportSummary, 'notices'> & { readonly file: string })[];
  readonly notices: readonly string[];
}

function isOurs(name: string): boolean {
  return name === '.DS_Store' || TRACKINTEL_FILES.some(({ file }) => file === name);
}

/** Finds the faults that would otherwise show only once writing has begun. */
export async function checkTrackintelFolder({ session, dataset, options }: Omit<Export, 'format'>): Promise<void> {
  await getLastCompleteRun(session.db, dataset, 'diary');
  await selectChunks(session.db, dataset, options);
}

/** Gives `write` all of trackintel's files, as the diary stands at one moment. */
export async function exportTrackintelFiles(
  context: Context,
  request: Omit<ExportRequest, 'table'>,
  write: (files: AsyncIterable<FolderFile>) => Promise<void>,
): Promise<FolderSummary> {
  checkOptionsFit(request);
  checkShareable(request, 'trackintel');
  return withExport(context, request, async (under) => {
    await checkTrackintelFolder(under);
    const written: (ExportSummary & { file: string })[] = [];
    async function* files(): AsyncGenerator<FolderFile> {
      for (const { table, file } of TRACKINTEL_FILES) {
        const { columns, batches, summary } = await streamTable(table, 'trackintel', under);
        yield { path: file, pieces: CSV.join(columns, batches) };
        written.push({ ...summary(), file });
      }
    }
    await write(files());
    return {
      files: written.map(({ file, table, rows }) => ({ file, table, rows })),
      notices: [...new Set(written.flatMap(({ notices }) => notices))],
    };
  });
}

export function exportTrackintelFolder(
  context: Context,
  request: Omit<ExportRequest, 'table'>,
  path: string,
): Promise<FolderSummary> {
  return exportTrackintelFiles(context, request, (files) => replaceFolder(path, isOurs, files));
}
