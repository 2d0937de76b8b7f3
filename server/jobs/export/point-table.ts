import type { Diary, LegMode } from '../../analysis/diary/diary.ts';
import { countPoints } from '../../core/chunk.ts';
import { mapAhead } from '../../core/concurrency.ts';
import {
  type ChunkSelection,
  countSelectedPoints,
  type SelectedChunk,
  streamSelectedChunks,
} from '../../store/chunk-selection.ts';
import { readCorrections } from '../../store/corrections.ts';
import { listColumns } from '../../store/datasets.ts';
import { findParticipantIds } from '../../store/participants.ts';
import { findLastCompleteRun } from '../../store/runs.ts';
import { readDiaries } from '../diary/read-diaries.ts';
import { SHARED_POINT_COLUMNS } from '../privacy/mask-tracks.ts';
import type { Sharing } from '../privacy/sharing.ts';
import { getLastCompleteRun, selectChunks, stalenessNotices } from '../tracks/selection.ts';
import type { CorrectedChunk } from './chunk-rows.ts';
import { threadShares } from './encode-chunks.ts';
import { columnsOf, type PointTable } from './point-columns.ts';
import { streamSharedTracks } from './shared-tracks.ts';
import type { Export, TableSource } from './table-source.ts';

/** The modes of the corrected legs, by their numbers. */
export function correctedLegModes({ legs }: Diary): Map<number, LegMode> {
  return new Map(legs.flatMap(({ mode, detectedMode }, index) => (mode === detectedMode ? [] : [[index + 1, mode]])));
}

/** For each participant with corrections. */
async function correctedModesOf(
  { session }: Export,
  { datasetId, participantIds }: ChunkSelection,
): Promise<Map<string, Map<number, LegMode>>> {
  const names = [...(await readCorrections(session.db, datasetId, participantIds)).keys()];
  const ids = [...(await findParticipantIds(session.db, datasetId, names)).values()];
  const modes = new Map<string, Map<number, LegMode>>();
  for await (const diary of readDiaries(session, datasetId, ids))
    modes.set(diary.participant, correctedLegModes(diary));
  return modes;
}

/** Streams the selected chunks through `work`, a thread's share at a time, and reports the progress. */
export async function mapChunks<Result>(
  under: Export,
  selection: ChunkSelection,
  columnCount: number,
  work: (chunks: readonly CorrectedChunk[]) => Promise<Result>,
): Promise<AsyncIterable<Result>> {
  const { context, session } = under;
  const points = await countSelectedPoints(session.db, selection);
  const modes = selection.method === 'diary' ? await correctedModesOf(under, selection) : undefined;
  const withModes = (chunk: SelectedChunk): CorrectedChunk => ({
    ...chunk,
    correctedModes: modes?.get(chunk.participant),
  });
  let pointsDone = 0;
  const shares = threadShares(streamSelectedChunks(session, selection), columnCount);
  return mapAhead(shares, context.services.threads.count + 2, async (chunks) => {
    const result = await work(chunks.map(withModes));
    pointsDone += countPoints(chunks);
    context.progress.update('Exporting', pointsDone, points);
    return result;
  });
}

async function sharedPointTable(under: Export, table: PointTable, share: Sharing): Promise<TableSource> {
  const { context, session, dataset, options, format } = under;
  const { threads } = context.services;
  const method = table === 'points' ? 'diary' : 'rules';
  const runs = [
    await getLastCompleteRun(session.db, dataset, method),
    await getLastCompleteRun(session.db, dataset, 'diary'),
  ];
  const notices = [...new Set(runs.flatMap((run) => stalenessNotices(dataset, run)))];
  const { fromMs, untilMs } = await selectChunks(session.db, dataset, options);
  const stored = (await listColumns(session.db, dataset.id)).filter(({ name }) => SHARED_POINT_COLUMNS.includes(name));
  const columns = columnsOf(table, stored, true);
  const tracks = mapAhead(streamSharedTracks(under, share, notices, method), 1, async ({ diary, chunks }) => {
    const correctedModes = correctedLegModes(diary);
    return chunks.map((chunk) => ({ ...chunk, correctedModes }));
  });
  const batches = mapAhead(threadShares(tracks, columns.length), threads.count + 2, (chunks) =>
    threads.run('encodeChunks', { chunks, table, period: { fromMs, untilMs }, columns, format }),
  );
  return { columns, batches, notices };
}

/** `points` has every current point, with its part in the diary if there is one; the others are the rules' tables. */
export async function pointTable(under: Export, table: PointTable): Promise<TableSource> {
  const { context, session, dataset, options, format } = under;
  if (options.share) return sharedPointTable(under, table, options.share);
  const { db } = session;
  const run = await (table === 'points'
    ? findLastCompleteRun(db, dataset.id, 'diary')
    : getLastCompleteRun(db, dataset, 'rules'));
  const selection = { ...(await selectChunks(db, dataset, options, run?.method)), isCurrent: table === 'points' };
  const columns = columnsOf(table, await listColumns(db, dataset.id), run?.method === 'diary');
  const period = { fromMs: selection.fromMs, untilMs: selection.untilMs };
  const batches = await mapChunks(under, selection, columns.length, (chunks) =>
    context.services.threads.run('encodeChunks', { chunks, table, period, columns, format }),
  );
  return { columns, batches, notices: run === undefined ? [] : stalenessNotices(dataset, run) };
}
