import { setTimeout as sleep } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import { noTotals, type Totals } from '../../analysis/study/cohort-totals.ts';
import { readCountedCorrections } from '../../store/cohort-participants.ts';
import {
  clearAggregates,
  type DensityOverview,
  findCohort,
  readCohortSources,
  saveCohort,
  tryLockCohort,
} from '../../store/cohorts.ts';
import { readCorrections } from '../../store/corrections.ts';
import { getDataset } from '../../store/datasets.ts';
import { type ListedTrack, listTracks } from '../../store/track-list.ts';
import type { Context } from '../context.ts';
import { getLastCompleteRun } from '../tracks/selection.ts';
import { addDiaryTracks, addRuleTracks, type Build } from './add-tracks.ts';
import { changesSince } from './staleness.ts';
import { TileWriter } from './tile-writer.ts';

const RETRY_MS = 200;

async function rebuildRules(build: Build, tracks: readonly ListedTrack[]): Promise<DensityOverview | null> {
  const { context, dataset, writing } = build;
  const tiles = new TileWriter(context, writing, { datasetId: dataset.id, method: 'rules' });
  await clearAggregates(writing, dataset.id, 'rules');
  await addRuleTracks(build, tracks, tiles);
  return tiles.finish();
}

/** Given the stored totals, it swaps only the participants whose corrections have changed. */
async function updateDiaries(
  build: Build,
  all: readonly ListedTrack[],
  stored?: Totals,
): Promise<{ totals: Totals; density: DensityOverview | null }> {
  const { context, dataset, reading, writing } = build;
  const tiles = new TileWriter(context, writing, { datasetId: dataset.id, method: 'diary' });
  const corrections = await readCorrections(reading.db, dataset.id);
  const totals = stored ?? noTotals();
  let tracks = all;
  if (stored === undefined) {
    await clearAggregates(writing, dataset.id, 'diary');
  } else {
    const counted = await readCountedCorrections(writing, dataset.id);
    tracks = all.filter(({ name }) => !isDeepStrictEqual(counted.get(name), corrections.get(name)));
    await addDiaryTracks(build, { tracks, corrections: counted, sign: -1 }, tiles, totals);
  }
  await addDiaryTracks(build, { tracks, corrections, sign: 1 }, tiles, totals);
  return { totals, density: await tiles.finish() };
}

async function update(build: Build, seenBuiltAt: Date | undefined): Promise<void> {
  const { context, dataset, reading, writing } = build;
  const startMs = Date.now();
  const stored = await findCohort(writing, dataset.id);
  const sources = await readCohortSources(reading.db, dataset.id);
  const changes = changesSince(stored?.sources, sources);
  const readsAll = changes.diary || changes.rules;
  // A build that ended while this one waited counts as this one, or frequent runs would make each waiter build again.
  const isShared = stored !== undefined && stored.builtAt.getTime() !== seenBuiltAt?.getTime();
  if (readsAll ? isShared : !changes.corrections) return;

  const tracks = await listTracks(reading.db, dataset.id);
  const diaries =
    stored === undefined || changes.diary || changes.corrections
      ? await updateDiaries(build, tracks, changes.diary ? undefined : stored?.totals)
      : { totals: stored.totals, density: stored.density.diary };
  const rules =
    stored === undefined || changes.rules
      ? await rebuildRules(build, sources.rules === null ? [] : tracks)
      : stored.density.rules;
  context.signal.throwIfAborted();
  await saveCohort(writing, dataset.id, {
    sources,
    totals: diaries.totals,
    density: { diary: diaries.density, rules },
    builtAt: new Date(),
    buildMs: stored === undefined || readsAll ? Date.now() - startMs : stored.buildMs,
  });
}

/** Brings a dataset's aggregates up to date. If any process is doing so already, it waits for that instead. */
export async function buildCohort(context: Context, datasetName: string): Promise<void> {
  const database = await context.services.database();
  const found = await getDataset(database.db, datasetName);
  await getLastCompleteRun(database.db, found, 'diary');
  const seen = await findCohort(database.db, found.id);
  const tryUpdate = (): Promise<boolean> =>
    database.transaction(async ({ db: writing }) => {
      if (!(await tryLockCohort(writing, found.id))) return false;
      await database.snapshot(async (reading) => {
        const dataset = await getDataset(reading.db, datasetName);
        await update({ context, dataset, reading, writing }, seen?.builtAt);
      });
      return true;
    });
  while (!(await tryUpdate())) {
    context.progress.waiting('Waiting for the build under way');
    await sleep(RETRY_MS, undefined, { signal: context.signal });
  }
}
