/** The stored form of a model of activities. */
import { UserError } from '../../core/errors.ts';
import { DEVICE_TYPES } from '../../core/motion.ts';
import { type Classifier, checkClassifier } from '../learn/classifier.ts';
import type { Learner } from '../learn/learner.ts';
import { DESIGN_LIMITS, type Design, type RecipeSettings, recipeOf } from './presets.ts';
import type { DataFit } from './suitability.ts';

/**
 * Every later release must open a model of this version and give the same labels with it. So a released preset's
 * features never change their meaning: better ones come as a new preset, or under a new version beside this one.
 */
const ACTIVITY_MODEL_FORMAT = { format: 'modetrail-activity-model', version: 1 } as const;
export const MAX_ACTIVITIES = 100;

/** How models of the same design did on participants whom they had not seen. Shares are from 0 to 1. */
export interface KnownScores {
  readonly accuracy: number;
  readonly macroF1: number;
  readonly folds: number;
  readonly participants: number;
}

export interface ModelParts extends Design {
  /** The names of the classifier's classes. */
  readonly activities: readonly string[];
  readonly fits: DataFit;
  readonly scores: KnownScores | null;
  readonly classifier: Classifier;
}

/** Plain data. It holds no sample, time or participant. */
export interface ActivityModel extends ModelParts {
  readonly format: typeof ACTIVITY_MODEL_FORMAT.format;
  readonly version: typeof ACTIVITY_MODEL_FORMAT.version;
  readonly features: readonly string[];
}

type Fields = Readonly<Record<string, unknown>>;

export function activityModelOf(parts: ModelParts): ActivityModel {
  const { recipe, learner, seed, activities, fits, scores, classifier } = parts;
  const { features } = recipeOf(recipe);
  return { ...ACTIVITY_MODEL_FORMAT, recipe, learner, seed, activities, fits, scores, features, classifier };
}

function badModel(cause: string): UserError {
  return new UserError('bad-input', `This is not a usable model of activities: ${cause}.`);
}

function damaged(field: string): UserError {
  return badModel(`its "${field}" is damaged`);
}

function fieldsOf(value: unknown): Fields {
  return (value ?? {}) as Fields;
}

function numberAt(fields: Fields, name: string, { min = 0, max = Number.MAX_SAFE_INTEGER } = {}): number {
  const value = fields[name];
  if (typeof value === 'number' && value >= min && value <= max) return value;
  throw damaged(name);
}

function parseJson(json: string): Fields {
  try {
    return fieldsOf(JSON.parse(json.replace(/^\uFEFF/, '')));
  } catch {
    throw badModel('it is not JSON, or it is cut short');
  }
}

function parseRecipe(fields: Fields): RecipeSettings {
  const { preset } = fields;
  if (preset === 'default' || preset === 'running') return { preset };
  if (preset !== 'window') throw badModel('this version of modetrail does not know its preset');
  return {
    preset,
    windowMs: numberAt(fields, 'windowMs', DESIGN_LIMITS.windowMs),
    maxGapMs: numberAt(fields, 'maxGapMs', DESIGN_LIMITS.maxGapMs),
  };
}

/** It is there for people to read: labelling needs only the classifier. */
function parseLearner({ kind, ...settings }: Fields): Learner {
  const isPlain = Object.values(settings).every((value) => Number.isFinite(value) || typeof value === 'boolean');
  if (typeof kind !== 'string' || !/^[a-z-]{1,30}$/.test(kind) || !isPlain) throw damaged('learner');
  return { kind, ...settings } as Learner;
}

function parseActivities(names: unknown): string[] {
  const isList = Array.isArray(names) && names.every((name) => typeof name === 'string' && name !== '');
  if (isList && names.length >= 2 && names.length <= MAX_ACTIVITIES && new Set(names).size === names.length)
    return names;
  throw badModel(`its "activities" must be 2 to ${MAX_ACTIVITIES} different names`);
}

function parseFit(fields: Fields): DataFit {
  const { hasGravity, deviceTypes } = fields;
  const known = DEVICE_TYPES.filter((type) => Array.isArray(deviceTypes) && deviceTypes.includes(type));
  if (typeof hasGravity !== 'boolean' || known.length === 0) throw damaged('fits');
  const [minRateHz, maxRateHz] = [numberAt(fields, 'minRateHz'), numberAt(fields, 'maxRateHz')];
  return { hasGravity, deviceTypes: known, minRateHz, maxRateHz };
}

function parseScores(fields: Fields): KnownScores {
  return {
    accuracy: numberAt(fields, 'accuracy', { max: 1 }),
    macroF1: Math.min(1, numberAt(fields, 'macroF1')),
    folds: Math.round(numberAt(fields, 'folds')),
    participants: Math.round(numberAt(fields, 'participants')),
  };
}

/** Checks everything that labelling relies on, since a user's file may hold anything. Leaves out all else. */
export function parseActivityModel(json: string): ActivityModel {
  const fields = parseJson(json);
  const { format, version } = ACTIVITY_MODEL_FORMAT;
  if (fields.format !== format) throw badModel(`its "format" is not "${format}"`);
  if (fields.version !== version) throw badModel('it was made by a later version of modetrail');
  const recipe = parseRecipe(fieldsOf(fields.recipe));
  const { features } = recipeOf(recipe);
  if (JSON.stringify(fields.features) !== JSON.stringify(features)) throw damaged('features');
  const activities = parseActivities(fields.activities);
  return activityModelOf({
    recipe,
    learner: parseLearner(fieldsOf(fields.learner)),
    seed: numberAt(fields, 'seed'),
    activities,
    fits: parseFit(fieldsOf(fields.fits)),
    scores: fields.scores === null ? null : parseScores(fieldsOf(fields.scores)),
    classifier: checkClassifier(fields.classifier, features.length, activities.length),
  });
}

export function serialiseActivityModel(model: ActivityModel): string {
  return `${JSON.stringify(model)}\n`;
}
