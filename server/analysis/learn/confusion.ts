/** Scores from a confusion matrix: a row for each true class, of `columns` counts, one for each detected class. */

/** Every share is from 0 to 1. */
export interface ClassScore {
  /** Null if the class was never detected. */
  readonly precision: number | null;
  /** Null if nothing has the label. */
  readonly recall: number | null;
  readonly f1: number | null;
}

export function sumWhere(
  cells: Float64Array,
  columns: number,
  counts: (label: number, detected: number) => boolean,
): number {
  return cells.reduce(
    (sum, value, cell) => (counts(Math.floor(cell / columns), cell % columns) ? sum + value : sum),
    0,
  );
}

export function ratio(part: number, whole: number): number | null {
  return whole === 0 ? null : part / whole;
}

/** `labelled` counts what truly is of the class. */
export function classScoreOf(cells: Float64Array, columns: number, index: number): ClassScore & { labelled: number } {
  const right = cells[index * columns + index];
  const labelled = sumWhere(cells, columns, (label) => label === index);
  const found = sumWhere(cells, columns, (_, detected) => detected === index);
  const f1 = labelled === 0 ? null : (2 * right) / (labelled + found);
  return { labelled, precision: ratio(right, found), recall: ratio(right, labelled), f1 };
}

/** The mean F1 of the classes that occur as labels. */
export function macroF1Of(scores: readonly ClassScore[]): number {
  const f1s = scores.flatMap(({ f1 }) => f1 ?? []);
  return f1s.reduce((sum, f1) => sum + f1 / f1s.length, 0);
}
