import { simulateSensorCsv } from '../simulation/sensor-csv.ts';
import { analyseDiary, analyseRules } from './analyse/analyse.ts';
import type { Context } from './context.ts';
import { listDatasets } from './datasets.ts';
import { importFiles } from './import/import.ts';
import { withSpooled } from './import/spool.ts';

export const DEMO_DATASET = 'demo';
const DEMO_COHORT = { seed: 2016, participants: 60, days: 7, withLabel: true };

/** Gives an empty store a synthetic cohort to look at. False if there was no need. */
export async function loadDemo(context: Context): Promise<boolean> {
  const datasets = await listDatasets(context);
  // A demo that was interrupted before its analysis is finished now.
  if (datasets.some(({ name, analysed }) => name !== DEMO_DATASET || analysed)) return false;
  if (datasets.length === 0) {
    await withSpooled(context, simulateSensorCsv(DEMO_COHORT), (path) =>
      importFiles(context, {
        dataset: DEMO_DATASET,
        inputs: [{ path, name: 'synthetic-students.csv' }],
        keep: ['noise', 'temp'],
      }),
    );
  }
  await analyseDiary(context, DEMO_DATASET);
  await analyseRules(context, DEMO_DATASET);
  return true;
}
