import { UserError } from '../../../core/errors.ts';
import { isTree, type Tree } from '../../learn/tree.ts';
import { MODES, type Mode } from '../diary.ts';
import { FEATURE_NAMES, FEATURES } from './features.ts';

/** Raise the version whenever a feature's meaning changes: older models must then be trained again. */
export const MODEL_FORMAT = { format: 'modetrail-mode-model', version: 1 } as const;

/** Plain data. It holds no position, time or participant. */
export interface ModeModel {
  readonly format: typeof MODEL_FORMAT.format;
  readonly version: typeof MODEL_FORMAT.version;
  /** The modes that its labels had, and so the only ones that it can detect. A leaf has a value for each. */
  readonly modes: readonly Mode[];
  readonly features: readonly string[];
  readonly trees: readonly Tree[];
}

function badModel(cause: string): UserError {
  return new UserError('bad-input', `This is not a usable mode model: ${cause}.`);
}

function parseJson(json: string): Record<string, unknown> {
  try {
    return JSON.parse(json.replace(/^\uFEFF/, '')) ?? {};
  } catch {
    throw badModel('it is not JSON, or it is cut short');
  }
}

function areModes(modes: unknown): modes is Mode[] {
  if (!Array.isArray(modes)) return false;
  return modes.length >= 2 && MODES.filter((mode) => modes.includes(mode)).length === modes.length;
}

function areOurFeatures(names: unknown): boolean {
  return Array.isArray(names) && names.length === FEATURES && FEATURE_NAMES.every((name, at) => name === names[at]);
}

/** Checks everything that detection relies on, since a user's file may hold anything. */
export function parseModeModel(json: string): ModeModel {
  const { format, version, modes, features, trees } = parseJson(json);
  if (format !== MODEL_FORMAT.format) throw badModel(`its "format" is not "${MODEL_FORMAT.format}"`);
  if (version !== MODEL_FORMAT.version || !areOurFeatures(features)) {
    throw badModel('it was made by another version of modetrail, so train it again');
  }
  if (!areModes(modes)) throw badModel(`its "modes" must be two or more of ${MODES.join(', ')}`);
  if (!Array.isArray(trees) || trees.length === 0) throw badModel('it has no trees');
  const checked = trees.map((tree: unknown, index): Tree => {
    if (!isTree(tree, FEATURES, modes.length)) throw badModel(`tree ${index + 1} is damaged`);
    return { features: tree.features, thresholds: tree.thresholds, leaves: tree.leaves };
  });
  return { ...MODEL_FORMAT, modes, features: FEATURE_NAMES, trees: checked };
}

export function serialiseModeModel(model: ModeModel): string {
  return `${JSON.stringify(model)}\n`;
}
