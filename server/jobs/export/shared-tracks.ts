/** The one source of every table for sharing. No id and no position near a home gets past it. */
import { collect, mapAhead } from '../../core/concurrency.ts';
import { sumBy } from '../../core/sum.ts';
import { counted } from '../../core/wording.ts';
import type { SelectedChunk } from '../../store/chunk-selection.ts';
import { readDiaryTracks } from '../../store/diary-tracks.ts';
import { type ListedTrack, listTracks } from '../../store/track-list.ts';
import { type ParticipantDiary, readDiaries } from '../diary/read-diaries.ts';
import type { MaskingTask } from '../privacy/mask-tracks.ts';
import { gridShiftOf, pseudonymOf, type Sharing } from '../privacy/sharing.ts';
import { selectChunks } from '../tracks/selection.ts';
import { threadShares } from './encode-chunks.ts';
import type { Export } from './table-source.ts';

export interface SharedTrack {
  readonly diary: ParticipantDiary;
  /** The whole track's, whatever period was chosen. */
  readonly chunks: readonly SelectedChunk[];
}

/** Makes a thread's share about 200,000 points, and always whole tracks. */
const CELLS_A_POINT = 3;

/** The chosen participants, in order of pseudonym. The order of their ids would tell who is who. */
async function listPseudonymous(
  { session, dataset, options }: Export,
  key: string,
): Promise<(ListedTrack & { pseudonym: string })[]> {
  const { participantIds } = await selectChunks(session.db, dataset, options);
  const chosen = participantIds && new Set(participantIds);
  return (await listTracks(session.db, dataset.id))
    .filter(({ id }) => chosen?.has(id) ?? true)
    .map((track) => ({ ...track, pseudonym: pseudonymOf(key, track.name) }))
    .sort((a, b) => (a.pseudonym < b.pseudonym ? -1 : 1));
}

/**
 * The tracks and diaries of those with a detected home, masked. Only points that the diaries saw are taken: later ones
 * may be at a home that no diary knows. It adds to `notices` at its end.
 */
export async function* streamSharedTracks(
  under: Export,
  { key, homeRadiusM }: Sharing,
  notices: string[],
  method?: MaskingTask['method'],
): AsyncGenerator<SharedTrack> {
  const { context, session, dataset } = under;
  const { threads } = context.services;
  const all = await listPseudonymous(under, key);
  const points = sumBy(all, (track) => track.points);
  const setting = { radiusM: homeRadiusM, shift: gridShiftOf(key), timeZone: dataset.timeZone, method };
  let pointsDone = 0;
  let withoutHome = 0;

  async function* tasks(): AsyncGenerator<MaskingTask> {
    for await (const share of threadShares([all], CELLS_A_POINT)) {
      context.signal.throwIfAborted();
      const ids = share.map(({ id }) => id);
      const diaries = new Map(
        (await collect(readDiaries(session, dataset.id, ids))).map((one) => [one.participant, one]),
      );
      const chunks = await readDiaryTracks(session, ids, method === 'rules');
      const tracks = share.flatMap(({ name, pseudonym }) => {
        const diary = diaries.get(name);
        const hasHome = diary?.places.some(({ purpose }) => purpose === 'home');
        return diary && hasHome ? { pseudonym, diary, chunks: chunks.get(name) ?? [] } : [];
      });
      withoutHome += share.length - tracks.length;
      pointsDone += sumBy(share, (track) => track.points);
      context.progress.update('Exporting', pointsDone, points);
      yield { ...setting, tracks };
    }
  }

  for await (const masked of mapAhead(tasks(), threads.count + 1, (task) => threads.run('maskTracks', task))) {
    for (const { pseudonym, diary, chunks } of masked)
      yield { diary: { ...diary, participant: pseudonym, corrections: [] }, chunks };
  }
  if (withoutHome > 0)
    notices.push(`Left out ${counted(withoutHome, 'participant')} with no detected home, since it cannot be hidden.`);
}
