/** Finds the tracks of a dataset that have labels, and reads them for the threads. */
import { MODES, type Mode } from '../../analysis/diary/diary.ts';
import { byMode } from '../../analysis/diary/scores.ts';
import { collect } from '../../core/concurrency.ts';
import { UserError } from '../../core/errors.ts';
import { POINT } from '../../core/point-columns.ts';
import { sumOf } from '../../core/sum.ts';
import { counted, formatCount, listed, quoted } from '../../core/wording.ts';
import { readTracks } from '../../store/chunks.ts';
import { readCorrections } from '../../store/corrections.ts';
import type { Session } from '../../store/database.ts';
import { getDataset, listColumns } from '../../store/datasets.ts';
import type { Db } from '../../store/schema.ts';
import type { ListedTrack } from '../../store/track-list.ts';
import type { Context } from '../context.ts';
import { chooseTracks, mapBatches, type TrackChoice } from '../tracks/track-batches.ts';
import type { LabelledTrack } from './track-labels.ts';
import { addCounts, type LabelSurvey, type TracksTask } from './track-labels.ts';

export interface LabelledStudy {
  /** At least one, in order of name. */
  readonly tracks: readonly LabelledTrack[];
  readonly notices: readonly string[];
  /** Gives what `compute` makes of the tracks with their chunks and corrections, a batch at a time and in order. */
  map<Track extends ListedTrack, Result>(
    stage: string,
    tracks: readonly Track[],
    compute: (task: TracksTask<Track>) => Promise<Result>,
  ): AsyncGenerator<Result>;
}

export function pointsByMode(tracks: readonly LabelSurvey[]): Record<Mode, number> {
  return byMode(MODES, (mode) => sumOf(tracks.map(({ pointsOfMode }) => pointsOfMode[mode])));
}

function unknownLabelNotices(surveys: readonly LabelSurvey[]): string[] {
  const unknown = new Map<string, number>();
  for (const survey of surveys) addCounts(unknown, survey.unknown);
  if (unknown.size === 0) return [];
  const named = [...unknown]
    .sort((a, b) => b[1] - a[1])
    .map(([text, points]) => `${quoted(text)} (${formatCount(points)})`);
  return [
    `Left out ${counted(sumOf(unknown.values()), 'point')} whose label is none of ${MODES.join(', ')}: ${listed(named, 10)}.`,
  ];
}

function noLabelsError({ dataset, participants, except }: TrackChoice, notices: readonly string[]): UserError {
  const subject = (participants ?? except) ? 'The chosen participants have' : `The dataset ${quoted(dataset)} has`;
  const advice = 'Import files that have a column of true modes, with --column label=HEADER, or correct some legs.';
  return new UserError('bad-input', [`${subject} no labels.`, ...notices, advice].join(' '));
}

async function findLabelColumn(db: Db, datasetId: number): Promise<boolean> {
  return (await listColumns(db, datasetId)).some(({ name }) => name === POINT.label);
}

/** Where a dataset's labels can come from. Quick, since it reads no point. */
export async function findLabelSources(
  { services }: Context,
  dataset: string,
): Promise<{ hasLabelColumn: boolean; correctedParticipants: number }> {
  const { db } = await services.database();
  const { id } = await getDataset(db, dataset);
  return { hasLabelColumn: await findLabelColumn(db, id), correctedParticipants: (await readCorrections(db, id)).size };
}

async function openStudy(context: Context, session: Session, choice: TrackChoice): Promise<LabelledStudy> {
  const dataset = await getDataset(session.db, choice.dataset);
  const corrections = await readCorrections(session.db, dataset.id);
  const read = async <Track extends ListedTrack>(batch: readonly Track[]): Promise<TracksTask<Track>> => {
    const ids = batch.map(({ id }) => id);
    const chunks = await readTracks(session, ids, dataset.revision);
    return {
      timeZone: dataset.timeZone,
      tracks: batch.map((track) => ({
        ...track,
        chunks: chunks.get(track.id) ?? [],
        corrections: corrections.get(track.name) ?? [],
      })),
    };
  };
  const map: LabelledStudy['map'] = (stage, tracks, compute) => mapBatches(context, stage, tracks, read, compute);

  const hasLabelColumn = await findLabelColumn(session.db, dataset.id);
  const chosen = await chooseTracks(session.db, dataset, choice);
  const candidates = chosen.filter(({ name }) => hasLabelColumn || corrections.has(name));
  const { threads } = context.services;
  const surveys = (
    await collect(map('Labels', candidates, (task) => threads.run('surveyLabels', task, 'hand-over')))
  ).flat();
  const tracks = candidates
    .map((track, index) => ({ ...track, ...surveys[index] }))
    .filter(({ pointsOfDay }) => pointsOfDay.size > 0);
  const notices = unknownLabelNotices(surveys);
  if (tracks.length === 0) throw noLabelsError(choice, notices);
  return { tracks, notices, map };
}

/** Lends `work` the labelled tracks as they stand at one moment. Fails if there are none. */
export async function withLabelledStudy<T>(
  context: Context,
  choice: TrackChoice,
  work: (study: LabelledStudy) => Promise<T>,
): Promise<T> {
  const database = await context.services.database();
  return database.snapshot(async (session) => work(await openStudy(context, session, choice)));
}
