import type { RuleParameters } from '../../analysis/rules/parameters.ts';
import { getDataset } from '../../store/datasets.ts';
import { findLastCompleteRun } from '../../store/runs.ts';
import { analyseDiary, analyseRules, type RulesSummary } from '../analyse/analyse.ts';
import type { Context } from '../context.ts';
import { checkDatasetName } from '../datasets.ts';
import { type ImportSummary, importFiles } from './import.ts';
import { withSpooled } from './spool.ts';

/** Imports a stream as one file, and brings the rules, and any diaries, up to date with their last parameters. */
export async function importAndAnalyse(
  context: Context,
  dataset: string,
  name: string,
  bytes: AsyncIterable<Uint8Array>,
): Promise<{ imported: ImportSummary; rules: RulesSummary }> {
  checkDatasetName(dataset);
  const imported = await withSpooled(context, bytes, (path) =>
    importFiles(context, { dataset, inputs: [{ path, name }] }),
  );
  const { db } = await context.services.database();
  const { id } = await getDataset(db, dataset);
  const lastDiary = await findLastCompleteRun(db, id, 'diary');
  if (lastDiary !== undefined) await analyseDiary(context, dataset, lastDiary.parameters);
  const lastRun = await findLastCompleteRun(db, id, 'rules');
  return { imported, rules: await analyseRules(context, dataset, lastRun?.parameters as RuleParameters | undefined) };
}
