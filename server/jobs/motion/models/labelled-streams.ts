/** Finds the streams of a dataset that have labels, and settles which class each label is. */
import { activityKey, findActivity } from '../../../analysis/motion/activity-names.ts';
import { MAX_ACTIVITIES } from '../../../analysis/motion/model.ts';
import { UserError } from '../../../core/errors.ts';
import { sumOf } from '../../../core/sum.ts';
import { counted, formatCount, listed, quoted } from '../../../core/wording.ts';
import type { Session } from '../../../store/database.ts';
import { getDataset } from '../../../store/datasets.ts';
import { listStreams, type Stream } from '../../../store/streams.ts';
import type { Context } from '../../context.ts';
import { addCounts } from '../../models/track-labels.ts';
import { participantFilter, type TrackChoice } from '../../tracks/track-batches.ts';
import { asStage, mapPieces } from '../pieces.ts';
import { checkAccelerometer } from './activity-results.ts';

export interface LabelChoice extends TrackChoice {
  /** Only the samples with these labels. */
  readonly activities?: readonly string[];
}

export interface LabelledStream extends Stream {
  readonly samplesOfLabel: ReadonlyMap<string, number>;
}

/** Labelled streams, inside the snapshot that they were found in. */
export interface LabelledStreams {
  readonly context: Context;
  readonly session: Session;
  readonly streams: readonly LabelledStream[];
  /** The names of the classes. */
  readonly activities: readonly string[];
  readonly classOfLabel: ReadonlyMap<string, number>;
  readonly notices: readonly string[];
}

/** The samples of `streams` whose label is one of the classes. */
export function countClassified({ classOfLabel }: LabelledStreams, streams: readonly LabelledStream[]): number {
  return sumOf([...labelTotals(streams)].map(([label, samples]) => (classOfLabel.has(label) ? samples : 0)));
}

export function participantsOf(streams: readonly Stream[]): string[] {
  return [...new Set(streams.map(({ participant }) => participant))];
}

/** The commonest first. */
function labelTotals(streams: readonly LabelledStream[]): Map<string, number> {
  const totals = new Map<string, number>();
  for (const { samplesOfLabel } of streams) addCounts(totals, samplesOfLabel);
  return new Map([...totals].sort((a, b) => b[1] - a[1] || (a[0] < b[0] ? -1 : 1)));
}

/** Every accelerometer that has a label, since a participant's devices all have something to teach. */
async function findLabelledStreams(context: Context, session: Session, choice: LabelChoice): Promise<LabelledStream[]> {
  const { threads } = context.services;
  const dataset = await getDataset(session.db, choice.dataset);
  const isChosen = await participantFilter(session.db, dataset, choice);
  const chosen = (await listStreams(session.db, dataset.id)).filter(({ participantId }) => isChosen(participantId));
  const owner =
    (choice.participants ?? choice.except) ? 'The choice of participants' : `The dataset ${quoted(dataset.name)}`;
  checkAccelerometer(chosen, owner);
  const streams = chosen
    .filter(({ sensor }) => sensor === 'accelerometer')
    .map((stream) => ({ ...stream, samplesOfLabel: new Map<string, number>() }));
  const totals = new Map(streams.map(({ id, samplesOfLabel }) => [id, samplesOfLabel]));
  const surveys = mapPieces(
    session,
    threads,
    streams,
    async (piece) => ({ id: piece.stream.id, counts: await threads.run('countPieceLabels', piece, 'hand-over') }),
    asStage(context, 'Labels'),
  );
  for await (const { id, counts } of surveys) addCounts(totals.get(id) as Map<string, number>, counts);
  const labelled = streams.filter(({ samplesOfLabel }) => samplesOfLabel.size > 0);
  if (labelled.length > 0) return labelled;
  throw new UserError(
    'bad-input',
    `${owner} has no labelled samples. Import files that have a column of true activities.`,
  );
}

/** The dataset's activities, each in its commonest spelling and in order of name, or those of them that are asked for. */
function activitiesOf(streams: readonly LabelledStream[], asked?: readonly string[]): string[] {
  const spellings = new Map<string, string>();
  for (const label of labelTotals(streams).keys()) {
    if (!spellings.has(activityKey(label))) spellings.set(activityKey(label), label);
  }
  const all = [...spellings.keys()].sort().map((key) => spellings.get(key) as string);
  if (asked === undefined) return all;
  const unknown = asked.find((name) => findActivity(all, name) < 0);
  if (unknown !== undefined) {
    throw new UserError(
      'not-found',
      `No sample is labelled ${quoted(unknown)}. There are: ${listed(all.map(quoted), 10)}.`,
    );
  }
  return all.filter((_, index) => asked.some((name) => findActivity(all, name) === index));
}

/** Keeps the streams that have a label which `classOf` gives a class, not -1. */
function withClasses(
  streams: readonly LabelledStream[],
  classOf: (label: string) => number,
): Pick<LabelledStreams, 'streams' | 'classOfLabel'> {
  const classes = [...labelTotals(streams).keys()].map((label) => [label, classOf(label)] as const);
  const classOfLabel = new Map(classes.filter(([, index]) => index >= 0));
  const useful = streams.filter(({ samplesOfLabel }) =>
    [...samplesOfLabel.keys()].some((label) => classOfLabel.has(label)),
  );
  return { streams: useful, classOfLabel };
}

function indexOfKey(activities: readonly string[]): (label: string) => number {
  const indexes = new Map(activities.map((name, index) => [activityKey(name), index]));
  return (label: string): number => indexes.get(activityKey(label)) ?? -1;
}

/** The labels as classes to learn. One model cannot take data with gravity and without, so those with it go first. */
export async function openForLearning(
  context: Context,
  session: Session,
  choice: LabelChoice,
): Promise<LabelledStreams> {
  const found = await findLabelledStreams(context, session, choice);
  const hasGravity = found.some((stream) => stream.hasGravity);
  const alike = found.filter((stream) => stream.hasGravity === hasGravity);
  const activities = activitiesOf(alike, choice.activities);
  if (activities.length < 2 || activities.length > MAX_ACTIVITIES) {
    const there = activities.length === 1 ? 'there is only' : `there are ${formatCount(activities.length)}:`;
    throw new UserError(
      'bad-input',
      `A model needs 2 to ${MAX_ACTIVITIES} activities, and ${there} ${listed(activities.map(quoted))}.`,
    );
  }
  const leftOut = found.length - alike.length;
  const notices =
    leftOut > 0 ? [`Left out ${counted(leftOut, 'stream')} without gravity, since the others include it.`] : [];
  return { context, session, activities, notices, ...withClasses(alike, indexOfKey(activities)) };
}

/** The labels as the `activities` of an existing model. Those that it does not know are left out. */
export async function openForScoring(
  context: Context,
  session: Session,
  choice: LabelChoice,
  activities: readonly string[],
): Promise<LabelledStreams> {
  const found = await findLabelledStreams(context, session, choice);
  const askedIndexOf = indexOfKey(activitiesOf(found, choice.activities));
  const classes = withClasses(found, (label) => (askedIndexOf(label) < 0 ? -1 : findActivity(activities, label)));
  const unknown = [...labelTotals(found)].filter(
    ([label]) => askedIndexOf(label) >= 0 && !classes.classOfLabel.has(label),
  );
  const named = listed(
    unknown.map(([label, samples]) => `${quoted(label)} (${formatCount(samples)})`),
    10,
  );
  if (classes.streams.length === 0) {
    throw new UserError(
      'bad-input',
      `The model knows none of the labels ${named}. It has: ${listed(activities.map(quoted), 10)}.`,
    );
  }
  const samples = counted(sumOf(unknown.map(([, count]) => count)), 'sample');
  const notices = unknown.length > 0 ? [`Left out ${samples} whose label the model does not know: ${named}.`] : [];
  return { context, session, activities, notices, ...classes };
}

/** Streams as a model's training record knows them. */
export function sourcesOf(streams: readonly Stream[]): { name: string; firstMs: number }[] {
  return streams.map(({ participant, firstMs }) => ({ name: participant, firstMs }));
}
