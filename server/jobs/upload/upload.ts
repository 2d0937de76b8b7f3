/** Imports of what came over HTTP, each followed by the analyses. */
import type { ReadOptions } from '../../formats/points/layout.ts';
import { refreshAnalyses } from '../analyse/refresh.ts';
import type { Context } from '../context.ts';
import { checkDatasetName } from '../datasets.ts';
import { checkReadOptions, type ImportSummary, importFiles } from '../import/import.ts';
import { useUpUpload, withSpooled } from '../import/staging.ts';

export interface AnalysedImport extends ImportSummary {
  /** False if the analysis was cancelled or failed, as a notice then says. The points are stored either way. */
  readonly isAnalysed: boolean;
}

export async function analyseImport(context: Context, imported: ImportSummary): Promise<AnalysedImport> {
  const { isAnalysed, notices } = await refreshAnalyses(context, imported.dataset);
  // What went wrong comes first.
  const all = isAnalysed ? [...imported.notices, ...notices] : [...notices, ...imported.notices];
  return { ...imported, notices: all, isAnalysed };
}

/** Imports a stream as one file. */
export async function importStream(
  context: Context,
  dataset: string,
  name: string,
  bytes: AsyncIterable<Uint8Array>,
  options: ReadOptions,
): Promise<AnalysedImport> {
  checkDatasetName(dataset);
  checkReadOptions(options);
  const imported = await withSpooled(context, name, bytes, (inputs) =>
    importFiles(context, { ...options, dataset, inputs }),
  );
  return analyseImport(context, imported);
}

/** Imports all the files of an upload, and removes it. After a failure it stays, to be tried with other options. */
export async function importUpload(
  context: Context,
  dataset: string,
  upload: string,
  options: ReadOptions,
): Promise<AnalysedImport> {
  const imported = await useUpUpload(context, upload, (inputs) =>
    importFiles(context, { ...options, dataset, inputs }),
  );
  return analyseImport(context, imported);
}
