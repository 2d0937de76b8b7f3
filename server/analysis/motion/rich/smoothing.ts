import type { Windows } from '../recipe.ts';

/** The weight of a window's own probabilities, and then of those one and two windows away. */
const WEIGHTS = [3, 2, 1];

/** Averages each window's probabilities with those of its neighbours in the same recording, in place. */
export function smoothProbabilities(probabilities: Float64Array, classes: number, { startMs, endMs }: Windows): void {
  const own = probabilities.slice();
  const reach = WEIGHTS.length - 1;
  const overlapsNext = (window: number): boolean => startMs[window + 1] <= endMs[window];
  probabilities.fill(0);
  for (let window = 0; window < startMs.length; window++) {
    let [first, last] = [window, window];
    while (first > window - reach && overlapsNext(first - 1)) first--;
    while (last < window + reach && overlapsNext(last)) last++;
    let total = 0;
    for (let other = first; other <= last; other++) {
      const weight = WEIGHTS[Math.abs(other - window)];
      total += weight;
      for (let at = 0; at < classes; at++) probabilities[window * classes + at] += weight * own[other * classes + at];
    }
    for (let at = 0; at < classes; at++) probabilities[window * classes + at] /= total;
  }
}
