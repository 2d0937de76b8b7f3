/** Scores of detected activities against labels. Every share is from 0 to 1. */
import { sumOf } from '../../core/sum.ts';
import { type ClassScore, classScoreOf, macroF1Of, ratio, sumWhere } from '../learn/confusion.ts';
import { emptyWindowTally, type WindowTally } from './labelled.ts';

export interface ActivityScores {
  readonly windows: number;
  readonly accuracy: number;
  readonly macroF1: number;
  readonly activities: readonly (ClassScore & { readonly activity: string; readonly windows: number })[];
  /** Windows by label, then by detected activity. */
  readonly confusion: readonly (readonly number[])[];
  readonly folds: readonly { readonly windows: number; readonly accuracy: number | null }[];
}

export function addWindowTally(total: WindowTally, part: WindowTally): void {
  for (let cell = 0; cell < total.cells.length; cell++) total.cells[cell] += part.cells[cell];
  total.coveredSamples += part.coveredSamples;
}

/** Of all the folds' windows together. */
export function activityScoresOf(folds: readonly WindowTally[], names: readonly string[]): ActivityScores {
  const classes = names.length;
  const accuracyOf = ({ cells }: WindowTally): ActivityScores['folds'][number] => {
    const windows = sumOf(cells);
    return {
      windows,
      accuracy: ratio(
        sumWhere(cells, classes, (label, detected) => label === detected),
        windows,
      ),
    };
  };
  const total = emptyWindowTally(classes);
  for (const fold of folds) addWindowTally(total, fold);
  const activities = names.map((activity, index) => {
    const { labelled, ...score } = classScoreOf(total.cells, classes, index);
    return { activity, windows: labelled, ...score };
  });
  const { windows, accuracy } = accuracyOf(total);
  return {
    windows,
    accuracy: accuracy ?? 0,
    macroF1: macroF1Of(activities),
    activities,
    confusion: names.map((_, label) => [...total.cells.subarray(label * classes, (label + 1) * classes)]),
    folds: folds.map(accuracyOf),
  };
}
