/** Our own recipe. docs/activities.md says how it works, and how its settings were chosen. */
import type { Recipe } from '../recipe.ts';
import { FEATURES } from '../rich/features.ts';
import { smoothProbabilities } from '../rich/smoothing.ts';
import { richExamplesOf, richWindowsOf } from '../rich/windows.ts';

export const defaultRecipe: Recipe = {
  features: FEATURES,
  learner: { kind: 'forest', trees: 100, maxDepth: 16, bins: 64 },
  windowsOf: richWindowsOf,
  examplesOf: richExamplesOf,
  refine: smoothProbabilities,
};
