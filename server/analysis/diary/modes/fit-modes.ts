import { UserError } from '../../../core/errors.ts';
import { type BoostingSettings, boostTrees, type LabelledRows } from '../../learn/boosting.ts';
import { MODES, type Mode } from '../diary.ts';
import { type Examples, evenlySpread } from './examples.ts';
import { FEATURE_NAMES, FEATURES, STEP_FEATURES } from './features.ts';
import { MODEL_FORMAT, type ModeModel } from './model.ts';

const MAX_ROWS = 150_000;
/** One row in so many is shown without its steps, so that the model also serves tracks that have none. */
const STEPLESS_EVERY = 3;

function settingsFor(rows: number): BoostingSettings {
  // Large studies can afford leaves that span several legs; a handful of labels must still be able to split.
  const minLeafWeight = Math.max(0.1, rows / 1000);
  return {
    trees: 140,
    maxDepth: 6,
    learningRate: 0.14,
    rowShare: 0.5,
    featureShare: 0.12,
    minLeafWeight,
    damping: 3 * minLeafWeight,
  };
}

function rowsOf(examples: readonly Examples[], modes: readonly Mode[]): LabelledRows {
  const share = MAX_ROWS / examples.reduce((sum, section) => sum + section.modes.length, 0);
  const chosen = examples.flatMap((section) =>
    evenlySpread(section.modes.length, Math.ceil(share * section.modes.length)).map((row) => ({ section, row })),
  );
  const values = new Float32Array(chosen.length * FEATURES);
  for (const [at, { section, row }] of chosen.entries()) {
    values.set(section.values.subarray(row * FEATURES, (row + 1) * FEATURES), at * FEATURES);
    if (at % STEPLESS_EVERY === 0) for (const feature of STEP_FEATURES) values[at * FEATURES + feature] = Number.NaN;
  }
  // Between counting points and counting time: a dense logger says more than a sparse one, but not in proportion.
  const weights = Float32Array.from(chosen, ({ section, row }) => Math.sqrt(section.points[row]));
  const meanWeight = weights.reduce((sum, weight) => sum + weight, 0) / weights.length;
  return {
    values,
    features: FEATURES,
    classes: modes.length,
    classOfRow: Uint8Array.from(chosen, ({ section, row }) => modes.indexOf(MODES[section.modes[row]])),
    weights: weights.map((weight) => weight / meanWeight),
  };
}

/** Learns from the examples alone. The same ones in the same order always give the same model. */
export function fitModeModel(examples: readonly Examples[]): ModeModel {
  const modes = MODES.filter((_, index) => examples.some((section) => section.modes.includes(index)));
  if (modes.length < 2) {
    const found = modes.length === 0 ? 'no point of a trip has a label' : `every label on a trip is ${modes[0]}`;
    throw new UserError(
      'bad-input',
      `There is nothing to learn: ${found}. Label trips with two or more of ${MODES.join(', ')}.`,
    );
  }
  const rows = rowsOf(examples, modes);
  return { ...MODEL_FORMAT, modes, features: FEATURE_NAMES, trees: boostTrees(rows, settingsFor(rows.weights.length)) };
}
