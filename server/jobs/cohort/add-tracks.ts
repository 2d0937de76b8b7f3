/** Takes tracks through the threads, and adds what comes back to the stored aggregates. */
import type { Correction } from '../../analysis/diary/corrections.ts';
import { addTotals, type Totals } from '../../analysis/study/cohort-totals.ts';
import { collect } from '../../core/concurrency.ts';
import { type SelectedChunk, streamSelectedChunks } from '../../store/chunk-selection.ts';
import { saveCoverage } from '../../store/cohort-participants.ts';
import type { Session } from '../../store/database.ts';
import type { Dataset } from '../../store/datasets.ts';
import { streamResultData } from '../../store/results.ts';
import type { Db } from '../../store/schema.ts';
import type { ListedTrack } from '../../store/track-list.ts';
import type { Context } from '../context.ts';
import { mapBatches } from '../tracks/track-batches.ts';
import type { DiaryTrack } from './aggregate-tracks.ts';
import { FlowWriter } from './flow-writer.ts';
import type { TileWriter } from './tile-writer.ts';

export interface Build {
  readonly context: Context;
  readonly dataset: Dataset;
  /** A snapshot, so that runs and imports beside the build change nothing. */
  readonly reading: Session;
  /** One transaction, so that readers see the old aggregates until the new ones are whole. */
  readonly writing: Db;
}

export interface DiaryChange {
  readonly tracks: readonly ListedTrack[];
  readonly corrections: ReadonlyMap<string, readonly Correction[]>;
  /** -1 takes the tracks away. */
  readonly sign: 1 | -1;
}

async function readChunks(
  { reading, dataset }: Build,
  method: string,
  batch: readonly ListedTrack[],
): Promise<Map<string, SelectedChunk[]>> {
  const selection = { datasetId: dataset.id, method, participantIds: batch.map(({ id }) => id) };
  const tracks = new Map<string, SelectedChunk[]>();
  for (const chunk of (await collect(streamSelectedChunks(reading, selection))).flat()) {
    if (!tracks.get(chunk.participant)?.push(chunk)) tracks.set(chunk.participant, [chunk]);
  }
  return tracks;
}

export async function addRuleTracks(build: Build, tracks: readonly ListedTrack[], tiles: TileWriter): Promise<void> {
  const batches = mapBatches(
    build.context,
    'Mapping walking and transit',
    tracks,
    (batch) => readChunks(build, 'rules', batch),
    (chunks) => build.context.services.threads.run('aggregateRules', [...chunks.values()]),
  );
  for await (const parts of batches) await tiles.add(parts);
}

export async function addDiaryTracks(
  build: Build,
  { tracks, corrections, sign }: DiaryChange,
  tiles: TileWriter,
  totals: Totals,
): Promise<void> {
  const { context, dataset, reading, writing } = build;
  async function read(batch: readonly ListedTrack[]): Promise<DiaryTrack[]> {
    const ids = new Map(batch.map(({ name, id }) => [name, id]));
    const chunks = await readChunks(build, 'diary', batch);
    const diaries = await collect(
      streamResultData(reading, { datasetId: dataset.id, method: 'diary' }, [...ids.values()]),
    );
    return diaries.map(({ participant: name, data }) => ({
      participantId: ids.get(name) as number,
      name,
      diary: data,
      corrections: corrections.get(name) ?? [],
      chunks: chunks.get(name) ?? [],
    }));
  }
  const batches = mapBatches(context, 'Adding up the diaries', tracks, read, (batch) =>
    context.services.threads.run('aggregateDiaries', { tracks: batch, timeZone: dataset.timeZone, sign }),
  );
  const flows = new FlowWriter(writing, dataset.id, sign);
  for await (const part of batches) {
    addTotals(totals, part.totals, sign);
    await flows.add(part.flows);
    if (sign > 0) await saveCoverage(writing, dataset.id, part.participants);
    await tiles.add(part.tiles);
  }
  await flows.flush();
}
