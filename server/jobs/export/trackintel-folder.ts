import { CSV } from '../../formats/output/csv.ts';
import { type FolderFile, replaceFolder } from '../../formats/output/replace-folder.ts';
import { getDataset } from '../../store/datasets.ts';
import type { Context } from '../context.ts';
import { checkOptionsFit, type ExportRequest, type ExportSummary, streamTable } from './export.ts';
import { getLastCompleteRun } from './selection.ts';
import { TRACKINTEL_FILES } from './trackintel-tables.ts';

export interface FolderSummary {
  readonly files: readonly (Omit<ExportSummary, 'notices'> & { readonly file: string })[];
  readonly notices: readonly string[];
}

function isOurs(name: string): boolean {
  return name === '.DS_Store' || TRACKINTEL_FILES.some(({ file }) => file === name);
}

/** Writes all of trackintel's files, as the diary stands at one moment. */
export async function exportTrackintelFolder(
  context: Context,
  request: Omit<ExportRequest, 'table'>,
  path: string,
): Promise<FolderSummary> {
  checkOptionsFit(request);
  return (await context.services.database()).snapshot(async (session) => {
    const dataset = await getDataset(session.db, request.dataset);
    await getLastCompleteRun(session.db, dataset, 'diary');
    const written: (ExportSummary & { file: string })[] = [];
    async function* files(): AsyncGenerator<FolderFile> {
      for (const { table, file } of TRACKINTEL_FILES) {
        const { columns, batches, summary } = await streamTable(table, 'trackintel', {
          context,
          session,
          dataset,
          options: request,
        });
        yield { path: file, pieces: CSV.join(columns, batches) };
        written.push({ ...summary(), file });
      }
    }
    await replaceFolder(path, isOurs, files());
    return {
      files: written.map(({ file, table, rows }) => ({ file, table, rows })),
      notices: [...new Set(written.flatMap(({ notices }) => notices))],
    };
  });
}
