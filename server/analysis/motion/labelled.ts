/** What labels are used for: to learn from, and to score against. */
import { SAMPLE } from '../../core/motion.ts';
import { groupRows, lowerBound } from '../../core/sorting.ts';
import type { Rows } from '../learn/bins.ts';
import { type Classification, likeliest } from './classify.ts';
import type { Recipe } from './recipe.ts';
import { type Samples, samplesOf } from './samples.ts';
import { rowsOfGroup } from './split-by-label.ts';
import { type RateRange, ratesOf } from './suitability.ts';

/** Stands for no class, in labels that are indexes of classes. */
export const UNLABELLED = -1;

/** Rows to learn one class from, and the sample rates that they were made at. */
export interface ClassExamples extends RateRange {
  readonly label: number;
  readonly rows: Rows;
}

/** Groups samples by their class, as the published recipes do, so that no example holds two. None is empty. */
export function classExamplesOf(recipe: Recipe, samples: Samples, labels: Int16Array): ClassExamples[] {
  const { timeMs, x, y, z } = samples;
  const columns = new Map([
    [SAMPLE.time, { values: timeMs }],
    [SAMPLE.x, { values: x }],
    [SAMPLE.y, { values: y }],
    [SAMPLE.z, { values: z }],
  ]);
  const classes = labels.reduce((most, label) => Math.max(most, label + 1), 0);
  const groups = groupRows(
    new Float64Array(labels).map((label) => (label === UNLABELLED ? classes : label)),
    classes + 1,
  );
  return Array.from({ length: classes }).flatMap((_, label) => {
    if (groups.starts[label] === groups.starts[label + 1]) return [];
    const own = samplesOf(rowsOfGroup({ rows: labels.length, columns }, groups, label));
    const rows = recipe.examplesOf?.(own) ?? recipe.windowsOf(own).rows;
    return rows.values.length === 0 ? [] : { label, rows, ...ratesOf(own) };
  });
}

export interface WindowTally {
  /** Windows, in a cell for each true class (row) and detected class (column). */
  readonly cells: Float64Array;
  /** The samples that have a class and lie in a window. */
  coveredSamples: number;
}

export function emptyWindowTally(classes: number): WindowTally {
  return { cells: new Float64Array(classes * classes), coveredSamples: 0 };
}

/** A window's true class is that of most of its samples. If most have none, it is not scored. */
export function tallyWindows(
  tally: WindowTally,
  { parts }: Classification,
  timeMs: Float64Array,
  labels: Int16Array,
): void {
  const classes = Math.sqrt(tally.cells.length);
  const votes = new Uint32Array(classes + 1);
  let coveredRows = 0;
  for (const { startMs, endMs, probabilities } of parts) {
    for (let window = 0; window < startMs.length; window++) {
      votes.fill(0);
      for (let row = lowerBound(timeMs, startMs[window]); timeMs[row] <= endMs[window]; row++) {
        votes[labels[row] === UNLABELLED ? classes : labels[row]]++;
        if (row < coveredRows) continue;
        coveredRows = row + 1;
        if (labels[row] !== UNLABELLED) tally.coveredSamples++;
      }
      const label = likeliest(votes, classes + 1, 0);
      if (label < classes) tally.cells[label * classes + likeliest(probabilities, classes, window)]++;
    }
  }
}
