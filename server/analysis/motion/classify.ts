import { probabilitiesOf } from '../learn/classifier.ts';
import type { ActivityModel } from './model.ts';
import { recipeOf } from './presets.ts';
import { type Samples, sliceSamples } from './samples.ts';
import { judgeSamples, type SampleMisfit } from './suitability.ts';

/** Windows in time order, with a probability for each of a model's activities. They may overlap. */
export interface ClassifiedWindows {
  readonly startMs: Float64Array;
  readonly endMs: Float64Array;
  readonly probabilities: Float64Array;
}

export interface Classification {
  /** One for each stretch of the samples that the model fits. */
  readonly parts: readonly ClassifiedWindows[];
  /** The samples that it does not fit. */
  readonly misfits: Readonly<Record<SampleMisfit, number>>;
}

/** Cuts samples into windows by time alone, and asks the model about each. */
export function classifySamples(model: ActivityModel, samples: Samples): Classification {
  const recipe = recipeOf(model.recipe);
  const parts: ClassifiedWindows[] = [];
  const misfits = { tooSlow: 0, otherRate: 0, implausible: 0 };
  for (const { start, end, misfit } of judgeSamples(samples, model.recipe.preset, model.fits)) {
    if (misfit !== undefined) {
      misfits[misfit] += end - start;
      continue;
    }
    const windows = recipe.windowsOf(sliceSamples(samples, start, end));
    if (windows.startMs.length === 0) continue;
    const probabilities = probabilitiesOf(model.classifier, windows.rows);
    recipe.refine?.(probabilities, model.activities.length, windows);
    parts.push({ startMs: windows.startMs, endMs: windows.endMs, probabilities });
  }
  return { parts, misfits };
}

/** The class with the greatest value in a row of `classes` values; the first of equals. */
export function likeliest(values: ArrayLike<number>, classes: number, row: number): number {
  let best = 0;
  for (let other = 1; other < classes; other++) {
    if (values[row * classes + other] > values[row * classes + best]) best = other;
  }
  return best;
}
