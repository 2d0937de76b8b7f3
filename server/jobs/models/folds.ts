/** Splits labels into folds, so that no model is scored on what it has learned from. */

import { UserError } from '../../core/errors.ts';
import { sumOf } from '../../core/sum.ts';
import { counted, quoted } from '../../core/wording.ts';
import { FOLDS, type Split } from './splits.ts';
import { addCounts, type LabelledTrack } from './track-labels.ts';

/** The labels of one track that are in one fold. */
export interface Part {
  readonly fold: number;
  /** Only those of these local days. */
  readonly days?: ReadonlySet<number>;
}

export interface SplitTrack extends LabelledTrack {
  readonly parts: readonly Part[];
}

export interface FoldPlan {
  readonly tracks: readonly SplitTrack[];
  /** Folds from 0 up to this are scored, each by a model that learns from all the others. */
  readonly scoredFolds: number;
}

export interface SplitRequest {
  readonly split?: Split;
  readonly folds?: number;
  /** A fixed test set of participants, instead of cross-validation. */
  readonly test?: readonly string[];
}

export function inFold(track: LabelledTrack, fold: number): SplitTrack {
  return { ...track, parts: [{ fold }] };
}

/** Folds of about equal points: the largest group first, each into the fold that has the fewest. */
export function deal<Group>(pointsOfGroup: ReadonlyMap<Group, number>, folds: number): Map<Group, number> {
  const sizes = new Array<number>(folds).fill(0);
  const foldOfGroup = new Map<Group, number>();
  for (const [group, points] of [...pointsOfGroup].sort((a, b) => b[1] - a[1])) {
    const fold = sizes.indexOf(Math.min(...sizes));
    sizes[fold] += points;
    foldOfGroup.set(group, fold);
  }
  return foldOfGroup;
}

const WAYS_OUT: Readonly<Record<Split, string>> = {
  participant: 'Use --split day to test on other days, or --model default to score the shipped model.',
  day: 'Use --model default to score the shipped model.',
};

function foldCount(groups: number, split: Split, asked: number | undefined): number {
  const found = `There are labels for only ${counted(groups, split)}`;
  if (groups < 2) throw new UserError('bad-input', `${found}, so none are left to test on. ${WAYS_OUT[split]}`);
  if (asked !== undefined && asked > groups) throw new UserError('usage', `${found}, too few for ${asked} folds.`);
  return asked ?? Math.min(FOLDS.default, groups);
}

function byParticipant(tracks: readonly LabelledTrack[], folds: number | undefined): FoldPlan {
  const scoredFolds = foldCount(tracks.length, 'participant', folds);
  const foldOfTrack = deal(new Map(tracks.map((track) => [track, sumOf(track.pointsOfMode)])), scoredFolds);
  return { scoredFolds, tracks: tracks.map((track) => inFold(track, foldOfTrack.get(track) as number)) };
}

/** A day is in the same fold for everyone, since people who travel together share their rides. */
function byDay(tracks: readonly LabelledTrack[], folds: number | undefined): FoldPlan {
  const pointsOfDay = new Map<number, number>();
  for (const track of tracks) addCounts(pointsOfDay, track.pointsOfDay);
  const scoredFolds = foldCount(pointsOfDay.size, 'day', folds);
  const foldOfDay = deal(pointsOfDay, scoredFolds);
  const partsOf = (track: LabelledTrack): Part[] =>
    Array.from({ length: scoredFolds }, (_, fold) => ({
      fold,
      days: new Set([...track.pointsOfDay.keys()].filter((day) => foldOfDay.get(day) === fold)),
    })).filter(({ days }) => days.size > 0);
  return { scoredFolds, tracks: tracks.map((track) => ({ ...track, parts: partsOf(track) })) };
}

function byTestSet(tracks: readonly LabelledTrack[], test: readonly string[]): FoldPlan {
  const unlabelled = test.find((name) => !tracks.some((track) => track.name === name));
  if (unlabelled !== undefined) {
    throw new UserError(
      'not-found',
      `--test names ${quoted(unlabelled)}, who is not among the participants with labels.`,
    );
  }
  if (tracks.every(({ name }) => test.includes(name))) {
    throw new UserError('usage', '--test names every participant who has labels, so none is left to train on.');
  }
  return { scoredFolds: 1, tracks: tracks.map((track) => inFold(track, test.includes(track.name) ? 0 : 1)) };
}

export function planFolds(tracks: readonly LabelledTrack[], { split, folds, test }: SplitRequest): FoldPlan {
  if (test !== undefined) return byTestSet(tracks, test);
  return split === 'day' ? byDay(tracks, folds) : byParticipant(tracks, folds);
}
