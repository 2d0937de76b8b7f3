/** Imports of what came over HTTP, each followed by the analyses. */
import type { RuleParameters } from '../../analysis/rules/parameters.ts';
import { UserError } from '../../core/errors.ts';
import type { ReadOptions } from '../../formats/points/layout.ts';
import { getDataset } from '../../store/datasets.ts';
import { findLastCompleteRun } from '../../store/runs.ts';
import { analyseDiary, analyseRules } from '../analyse/analyse.ts';
import type { Context } from '../context.ts';
import { checkDatasetName } from '../datasets.ts';
import { checkReadOptions, type ImportSummary, importFiles } from './import.ts';
import { discardUpload, withSpooled, withUploadedFiles } from './staging.ts';

export interface AnalysedImport extends ImportSummary {
  /** False if the analysis was cancelled or failed, as a notice then says. The points are stored either way. */
  readonly isAnalysed: boolean;
}

/** Reports all its progress under one stage. */
function inStage(context: Context, stage: string): Context {
  const { progress } = context;
  progress.waiting(stage);
  const update = (_: string, done: number, total: number): void => progress.update(stage, done, total);
  return {
    ...context,
    progress: { update, waiting: (reason: string): void => progress.waiting(`${stage}: ${reason}`) },
  };
}

/** Brings the rules and the diaries up to date, each with its last parameters. */
export async function analyseImport(context: Context, imported: ImportSummary): Promise<AnalysedImport> {
  const { dataset } = imported;
  const notices = [...imported.notices];
  let lacking = 'the rules and the diaries';
  try {
    const ruling = inStage(context, 'Applying the rules');
    const { db } = await context.services.database();
    const { id } = await getDataset(db, dataset);
    const lastRules = await findLastCompleteRun(db, id, 'rules');
    notices.push(...(await analyseRules(ruling, dataset, lastRules?.parameters as RuleParameters | undefined)).notices);
    lacking = 'the diaries';
    const lastDiary = await findLastCompleteRun(db, id, 'diary');
    notices.push(
      ...(await analyseDiary(inStage(context, 'Making the diaries'), dataset, lastDiary?.parameters)).notices,
    );
    return { ...imported, notices, isAnalysed: true };
  } catch (error) {
    const cause = await context.services.explain(error);
    if (!context.signal.aborted && !(cause instanceof UserError)) throw error;
    const ending = context.signal.aborted ? 'was cancelled.' : `failed: ${(cause as UserError).message}`;
    const notice = `The points are stored, but ${lacking} do not cover them yet. The analysis ${ending}`;
    return { ...imported, notices: [notice, ...notices], isAnalysed: false };
  }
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
  const imported = await withUploadedFiles(upload, (inputs) =>
    importFiles(context, { ...options, dataset, inputs }),
  ).finally(() => context.signal.aborted && discardUpload(upload));
  await discardUpload(upload);
  return analyseImport(context, imported);
}
