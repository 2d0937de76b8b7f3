/** What the tables that are made from diaries share. */
import type { Episode, Position } from '../../analysis/diary/diary.ts';
import { mapAhead } from '../../core/concurrency.ts';
import { TimeZone } from '../../core/time-zone.ts';
import { type ParticipantDiary, readDiaries } from '../diary/read-diaries.ts';
import { getLastCompleteRun, overlaps, selectChunks, stalenessNotices } from '../tracks/selection.ts';
import { streamSharedTracks } from './shared-tracks.ts';
import { column, type Export, encodeRecords, type RecordColumn, type TableSource } from './table-source.ts';

/** The days or times that the user chose, in the dataset's zone. */
export interface Frame {
  readonly zone: TimeZone;
  overlaps(episode: Pick<Episode, 'startMs' | 'endMs'>): boolean;
  holdsStartOf(episode: Episode): boolean;
}

export interface SelectedDiaries {
  readonly diaries: AsyncIterable<ParticipantDiary>;
  readonly frame: Frame;
  readonly notices: string[];
}

export async function selectDiaries(under: Export): Promise<SelectedDiaries> {
  const { session, dataset, options } = under;
  const run = await getLastCompleteRun(session.db, dataset, 'diary');
  const selection = await selectChunks(session.db, dataset, options);
  const { fromMs = Number.NEGATIVE_INFINITY, untilMs = Number.POSITIVE_INFINITY } = selection;
  const frame: Frame = {
    zone: TimeZone.named(dataset.timeZone),
    overlaps: (episode: Episode): boolean => overlaps(selection, episode),
    holdsStartOf: ({ startMs }: Episode): boolean => startMs >= fromMs && startMs < untilMs,
  };
  const notices = stalenessNotices(dataset, run);
  const diaries = options.share
    ? mapAhead(streamSharedTracks(under, options.share, notices), 1, async ({ diary }) => diary)
    : readDiaries(session, dataset.id, selection.participantIds);
  return { diaries, frame, notices };
}

/** A row about one participant. */
export type Owned<Row> = Row & { readonly participant: string };

export const PARTICIPANT_COLUMN: RecordColumn<{ readonly participant: string }> = column(
  'participant',
  'text',
  (row) => row.participant,
  'participant',
);

/** A table whose rows each come from one participant's diary. Its first column is the participant. */
export function diaryTable<Row>(
  ownColumns: readonly RecordColumn<Owned<Row>>[],
  rowsOf: (diary: ParticipantDiary, frame: Frame) => readonly Row[],
): (under: Export) => Promise<TableSource> {
  const columns = [PARTICIPANT_COLUMN, ...ownColumns];
  return async (under: Export): Promise<TableSource> => {
    const { diaries, frame, notices } = await selectDiaries(under);
    const groups = mapAhead(diaries, 1, async (diary) => {
      const { participant } = diary;
      return { participant, rows: rowsOf(diary, frame).map((row) => ({ ...row, participant })) };
    });
    return { columns, batches: encodeRecords<Owned<Row>>(columns, groups, under.format), notices };
  };
}

/** `lat` and `lon`, or with a prefix `start_lat` and so on. Only the first kind is the row's geometry. */
export function positionColumns<Row>(positionOf: (row: Row) => Position, prefix: string = ''): RecordColumn<Row>[] {
  return (['lat', 'lon'] as const).map((axis) =>
    column(prefix + axis, 'number', (row) => positionOf(row)[axis], prefix === '' ? axis : undefined),
  );
}

export function rounded(value: number | null, decimals: number): number | null {
  return value === null ? null : Number(value.toFixed(decimals));
}
