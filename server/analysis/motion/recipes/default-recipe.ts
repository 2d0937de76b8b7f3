import type { Recipe } from '../recipe.ts';
import { FEATURES } from '../rich/features.ts';
import { richWindowsOf } from '../rich/windows.ts';

export const defaultRecipe: Recipe = {
  features: FEATURES,
  learner: { kind: 'forest', trees: 60, maxDepth: 16, bins: 64 },
  windowsOf: richWindowsOf,
};
