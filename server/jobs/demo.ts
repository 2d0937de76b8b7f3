import { UserError } from '../core/errors.ts';
import { quoted } from '../core/wording.ts';
import { giveWay } from '../formats/input/give-way.ts';
import { DAY_S, FIRST_MIDNIGHT_EPOCH_S } from '../simulation/calendar.ts';
import { FIRST_PARTICIPANT_ID } from '../simulation/cohort.ts';
import { simulateMotionCsv } from '../simulation/motion/motion-csv.ts';
import { studentMotion } from '../simulation/motion/student-motion.ts';
import { simulateSensorCsv } from '../simulation/sensor-csv.ts';
import { analyseDiary, analyseRules } from './analyse/analyse.ts';
import { analyseActivities } from './analyse/analyse-activities.ts';
import type { Context } from './context.ts';
import { checkDatasetName, listDatasets } from './datasets.ts';
import { type ImportSummary, importFiles } from './import/import.ts';
import { withSpooled } from './import/staging.ts';
import { listTrackDays } from './map/track-days.ts';
import { importMotion } from './motion/import/import-motion.ts';
import { type AnalysedImport, analyseImport } from './upload/upload.ts';

const DEMO_DATASET = 'demo';
const DEMO_COHORT = { seed: 2016, participants: 60, days: 7, withLabel: true };
/** Those whose phones record motion as well. */
const MOTION_STUDENTS = [0, 2, 5, 7, 9];

async function* givingWay(pieces: Iterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  for (const piece of pieces) {
    yield piece;
    await giveWay();
  }
}

function importTracks(context: Context, dataset: string): Promise<ImportSummary> {
  return withSpooled(context, 'synthetic-students.csv', givingWay(simulateSensorCsv(DEMO_COHORT)), (inputs) =>
    importFiles(context, { dataset, inputs, keep: ['noise', 'temp'] }),
  );
}

/** The day that a student's map opens on, the first with the most trips, counted from the cohort's first. */
async function openingDay(context: Context, dataset: string, index: number): Promise<number> {
  const days = await listTrackDays(context, { dataset, participant: String(FIRST_PARTICIPANT_ID + index) });
  const { day } = days.reduce((busiest, other) => ((other.trips ?? 0) > (busiest.trips ?? 0) ? other : busiest));
  return Math.floor((Date.parse(day) / 1000 - FIRST_MIDNIGHT_EPOCH_S) / DAY_S);
}

/** The diaries come first, since they tell which days the map will show. */
async function addMotion(context: Context, dataset: string): Promise<void> {
  await analyseDiary(context, dataset);
  const days = await Promise.all(MOTION_STUDENTS.map((index) => openingDay(context, dataset, index)));
  const users = MOTION_STUDENTS.flatMap((index, at) => studentMotion(DEMO_COHORT.seed, index, days[at]));
  await withSpooled(context, 'synthetic-motion.csv', givingWay(simulateMotionCsv(users)), (inputs) =>
    importMotion(context, { dataset, inputs }),
  );
}

/** Gives an empty store a synthetic cohort to look at. False if there was no need. */
export async function loadDemo(context: Context): Promise<boolean> {
  const datasets = await listDatasets(context);
  // A demo that was interrupted before its analysis is finished now.
  if (datasets.some(({ name, hasRules }) => name !== DEMO_DATASET || hasRules)) return false;
  if (datasets.length === 0) await importTracks(context, DEMO_DATASET);
  if (!datasets.at(0)?.samples) await addMotion(context, DEMO_DATASET);
  await analyseActivities(context, DEMO_DATASET);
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
  const imported = await importTracks(context, dataset);
  await addMotion(context, dataset).catch((error) => {
    // The points are stored by now, and the analysis below says so.
    if (!context.signal.aborted) throw error;
  });
  return analyseImport(context, imported);
}
