/** The recipes that users can name, and the settings that they can change. */
import { UserError } from '../../core/errors.ts';
import type { Learner } from '../learn/learner.ts';
import { optionName } from '../parameters.ts';
import type { Recipe } from './recipe.ts';
import { defaultRecipe } from './recipes/default-recipe.ts';
import { runningRecipe } from './recipes/running-recipe.ts';
import { windowRecipe } from './recipes/window-recipe.ts';
import { STEP_MS } from './rich/resample.ts';
import { WINDOW_STEPS } from './rich/signal.ts';
import { MAX_GAP_MS } from './rich/windows.ts';

export const PRESETS = ['default', 'window', 'running'] as const;
export type Preset = (typeof PRESETS)[number];
export const LEARNERS = ['tree', 'forest', 'logistic'] as const;

/** All that it takes to make a recipe's features again. Stored models hold it. */
export type RecipeSettings =
  | { readonly preset: 'default' | 'running' }
  | { readonly preset: 'window'; readonly windowMs: number; readonly maxGapMs: number };

export interface Design {
  readonly recipe: RecipeSettings;
  readonly learner: Learner;
  readonly seed: number;
}

export interface DesignRequest {
  readonly preset?: Preset;
  readonly learner?: (typeof LEARNERS)[number];
  readonly windowMs?: number;
  readonly maxGapMs?: number;
  readonly trees?: number;
  readonly maxDepth?: number;
  readonly seed?: number;
}

export const DESIGN_LIMITS = {
  windowMs: { min: 200, max: 60_000 },
  maxGapMs: { min: 1, max: 10_000 },
  trees: { min: 1, max: 500 },
  maxDepth: { min: 1, max: 30 },
  seed: { min: 0, max: 2 ** 31 - 1 },
} as const;

interface PresetTraits {
  /** The share of the examples that its random split learns from. */
  readonly trainingShare: number;
  /** Whether the same movement gives other features at another sample rate. */
  readonly dependsOnRate: boolean;
  readonly lowestRateHz: number;
}

export const TRAITS: Readonly<Record<Preset, PresetTraits>> = {
  default: { trainingShare: 0.7, dependsOnRate: false, lowestRateHz: 8 },
  window: { trainingShare: 0.6, dependsOnRate: true, lowestRateHz: 2 },
  running: { trainingShare: 0.7, dependsOnRate: true, lowestRateHz: 2 },
};

export const PUBLISHED_WINDOW = { windowMs: 5000, maxGapMs: 100 } as const;
export const DEFAULT_SEED = 1;
/** For the recipes that have no such settings: a time that holds a whole window, and the longest pause within one. */
const USUAL_WINDOW = { windowMs: WINDOW_STEPS * STEP_MS, maxGapMs: MAX_GAP_MS } as const;
const USUAL_FOREST = { trees: 60, maxDepth: 16, bins: 64 } as const;

export function recipeOf(settings: RecipeSettings): Recipe {
  if (settings.preset === 'window') return windowRecipe(settings);
  return settings.preset === 'running' ? runningRecipe() : defaultRecipe;
}

export function timingOf(settings: RecipeSettings): { readonly windowMs: number; readonly maxGapMs: number } {
  return settings.preset === 'window' ? settings : USUAL_WINDOW;
}

function learnerOf(own: Learner, request: DesignRequest): Learner {
  const learner = { ...USUAL_FOREST, ...own };
  const kind = request.learner ?? own.kind;
  const { trees = learner.trees, maxDepth = learner.maxDepth } = request;
  const unused = (['trees', 'maxDepth'] as const).find(
    (name) => request[name] !== undefined && kind !== 'forest' && !(kind === 'tree' && name === 'maxDepth'),
  );
  if (unused) throw new UserError('usage', `${optionName(unused)} has no effect on --learner ${kind}.`);
  if (kind === 'forest') return { ...(own.kind === kind ? own : {}), kind, trees, maxDepth, bins: learner.bins };
  if (kind === 'tree') return { kind, maxDepth, bins: learner.bins };
  return kind === own.kind ? own : { kind: 'logistic' };
}

/** What a request comes to, with its preset's settings for the rest. An option that would have no effect is a mistake. */
export function designOf(request: DesignRequest): Design {
  const { preset = 'default', seed = DEFAULT_SEED } = request;
  if (preset !== 'window' && (request.windowMs ?? request.maxGapMs) !== undefined) {
    throw new UserError('usage', '--window and --max-gap-ms belong to --preset window.');
  }
  const { windowMs = PUBLISHED_WINDOW.windowMs, maxGapMs = PUBLISHED_WINDOW.maxGapMs } = request;
  const recipe = preset === 'window' ? { preset, windowMs, maxGapMs } : { preset };
  return { recipe, learner: learnerOf(recipeOf(recipe).learner, request), seed };
}
