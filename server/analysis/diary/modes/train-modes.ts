import shippedModel from '../../../../models/travel-modes.json' with { type: 'json' };
import type { Tree } from '../../learn/tree.ts';
import type { Mode } from '../diary.ts';
import type { Examples } from './examples.ts';
import { fitModeModel } from './fit-modes.ts';
import type { ModeModel } from './model.ts';

/** The shipped model's say. It evens out the quirks of a study's few participants, and their wrong labels. */
const SHIPPED_SHARE = 0.3;
const LEAF_STEPS = 1000;

/** The model's trees with their leaves cut down to `modes`, and scaled. */
function shareOf(
  model: Pick<ModeModel, 'trees'> & { modes: readonly string[] },
  modes: readonly Mode[],
  share: number,
): Tree[] {
  const isKept = model.modes.map((own) => modes.some((mode) => mode === own));
  return model.trees.map((tree) => ({
    ...tree,
    leaves: tree.leaves
      .filter((_, at) => isKept[at % isKept.length])
      .map((value) => Math.round(share * value * LEAF_STEPS) / LEAF_STEPS + 0),
  }));
}

/** A study's own model, blended with the shipped one. The same examples in the same order give the same model. */
export function trainModeModel(examples: readonly Examples[]): ModeModel {
  const own = fitModeModel(examples);
  return {
    ...own,
    trees: [...shareOf(own, own.modes, 1 - SHIPPED_SHARE), ...shareOf(shippedModel, own.modes, SHIPPED_SHARE)],
  };
}
