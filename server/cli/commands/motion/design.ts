/** The options that choose a recipe, a learner and the labels for them, and the same in words. */
import { type Command, InvalidArgumentError, Option } from 'commander';
import {
  DEFAULT_SEED,
  DESIGN_LIMITS,
  type Design,
  type DesignRequest,
  LEARNERS,
  PRESETS,
  PUBLISHED_WINDOW,
} from '../../../analysis/motion/presets.ts';
import { counted } from '../../../core/wording.ts';
import type { LabelChoice } from '../../../jobs/motion/models/labelled-streams.ts';
import {
  addDatasetOptions,
  addNames,
  addParticipantOptions,
  type DatasetFlags,
  type ParticipantFlags,
  wholeNumber,
} from '../../options.ts';

export interface DesignFlags extends DatasetFlags, ParticipantFlags, Omit<DesignRequest, 'windowMs'> {
  /** In milliseconds, once parsed. */
  readonly window?: number;
  readonly activities?: string[];
}

export const DESIGN_FLAGS = ['preset', 'learner', 'window', 'maxGapMs', 'trees', 'maxDepth', 'seed'];

function parseWindow(text: string): number {
  const { min, max } = DESIGN_LIMITS.windowMs;
  const windowMs = Math.round(1000 * Number(text));
  if (windowMs >= min && windowMs <= max) return windowMs;
  throw new InvalidArgumentError(`It must be from ${min / 1000} to ${max / 1000} seconds.`);
}

function limited(name: keyof typeof DESIGN_LIMITS): (text: string) => number {
  return wholeNumber(DESIGN_LIMITS[name].min, DESIGN_LIMITS[name].max);
}

export function addDesignOptions(command: Command): Command {
  const { windowMs, maxGapMs } = PUBLISHED_WINDOW;
  return addParticipantOptions(addDatasetOptions(command))
    .option('--activities <labels>', 'only the samples with these labels, as in walking,sitting', addNames)
    .optionsGroup('The recipe:')
    .addOption(new Option('--preset <name>', 'our own recipe, or a published one (default: default)').choices(PRESETS))
    .addOption(
      new Option('--learner <kind>', "what learns from the features (default: the preset's)").choices(LEARNERS),
    )
    .option(
      '--window <seconds>',
      `for --preset window, the length of a window (default: ${windowMs / 1000})`,
      parseWindow,
    )
    .option('--max-gap-ms <ms>', `no such window reaches over a longer gap (default: ${maxGapMs})`, limited('maxGapMs'))
    .option('--trees <count>', "the size of a forest (default: the preset's)", limited('trees'))
    .option('--max-depth <levels>', "the greatest depth of a tree (default: the preset's)", limited('maxDepth'))
    .option('--seed <number>', `seeds a forest, and a random split (default: ${DEFAULT_SEED})`, limited('seed'));
}

export function requestOf<Flags extends DesignFlags>(flags: Flags): Flags & DesignRequest & LabelChoice {
  return { ...flags, participants: flags.participant, windowMs: flags.window };
}

/** As in "preset window (5 s), forest of 10 trees of depth 9". */
export function designWords({ recipe, learner }: Design): string {
  const window = recipe.preset === 'window' ? ` (${recipe.windowMs / 1000} s)` : '';
  const trees = 'trees' in learner ? ` of ${counted(learner.trees, 'tree')}` : '';
  const depth = 'maxDepth' in learner ? ` of depth ${learner.maxDepth}` : '';
  return `preset ${recipe.preset}${window}, ${learner.kind}${trees}${depth}`;
}
