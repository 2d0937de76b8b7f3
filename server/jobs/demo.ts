import { UserError } from '../core/errors.ts';
import { quoted } from '../core/wording.ts';
import { giveWay } from '../formats/input/give-way.ts';
import { simulateSensorCsv } from '../simulation/sensor-csv.ts';
import { analyseDiary, analyseRules } from './analyse/analyse.ts';
import type { Context } from './context.ts';
import { checkDatasetName, listDatasets } from './datasets.ts';
import { type ImportSummary, importFiles } from './import/import.ts';
import { withSpooled } from './import/staging.ts';
import { type AnalysedImport, analyseImport } from './import/upload.ts';

export const DEMO_DATASET = 'demo';
const DEMO_COHORT = { seed: 2016, participants: 60, days: 7, withLabel: true };

async function* demoCsv(): AsyncGenerator<Uint8Array> {
  for (const piece of simulateSensorCsv(DEMO_COHORT)) {
    yield piece;
    await giveWay();
  }
}

function importCohort(context: Context, dataset: string): Promise<ImportSummary> {
  return withSpooled(context, 'synthetic-students.csv', demoCsv(), (inputs) =>
    importFiles(context, { dataset, inputs, keep: ['noise', 'temp'] }),
  );
}

/** Gives an empty store a synthetic cohort to look at. False if there was no need. */
export async function loadDemo(context: Context): Promise<boolean> {
  const datasets = await listDatasets(context);
  // A demo that was interrupted before its analysis is finished now.
  if (datasets.some(({ name, analysed }) => name !== DEMO_DATASET || analysed)) return false;
  if (datasets.length === 0) await importCohort(context, DEMO_DATASET);
  await analyseDiary(context, DEMO_DATASET);
  await analyseRules(context, DEMO_DATASET);
  return true;
}

/** The same cohort as a new dataset: synthetic points must never join a real study. */
export async function importDemo(context: Context, dataset: string): Promise<AnalysedImport> {
  checkDatasetName(dataset);
  if ((await listDatasets(context)).some(({ name }) => name === dataset)) {
    throw new UserError('conflict', `There is a dataset ${quoted(dataset)} already. The demo needs a new one.`);
  }
  context.progress.waiting('Simulating the cohort');
  return analyseImport(context, await importCohort(context, dataset));
}
