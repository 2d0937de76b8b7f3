import { type Classifier, probabilitiesOf } from '../../server/analysis/learn/classifier.ts';
import type { Examples } from '../../server/analysis/learn/examples.ts';

export const rowsOf = (rows: number[][]) => ({ values: Float32Array.from(rows.flat()), features: rows[0].length });

export function examplesOf(rows: number[][], labels: number[], classes: number): Examples {
  return { rows: rowsOf(rows), labels: Uint16Array.from(labels), classes };
}

export function accuracyOf(classifier: Classifier, { rows, labels, classes }: Examples) {
  const chances = probabilitiesOf(classifier, rows);
  const hits = labels.filter((label, row) => {
    const own = chances.subarray(row * classes, (row + 1) * classes);
    return own.indexOf(Math.max(...own)) === label;
  });
  return hits.length / labels.length;
}
