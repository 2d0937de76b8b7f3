import { type Command, Option } from 'commander';
import { TRAITS } from '../../../analysis/motion/presets.ts';
import { counted, quoted } from '../../../core/wording.ts';
import { ACTIVITY_SPLITS, FOLDS } from '../../../jobs/models/splits.ts';
import {
  type ActivityEvaluateRequest,
  type ActivityEvaluation,
  evaluateActivities,
} from '../../../jobs/motion/models/evaluate.ts';
import { withContext } from '../../command-context.ts';
import { wholeNumber } from '../../options.ts';
import { confusionLines, percent } from '../../scores.ts';
import { alignedRows, noticeLines } from '../../summaries.ts';
import { addDesignOptions, DESIGN_FLAGS, type DesignFlags, designWords, requestOf } from './design.ts';

function heading({ model, split, design, folds, windows, participants }: ActivityEvaluation): string {
  const scored = `${counted(windows, 'window')} of ${counted(participants, 'participant')}`;
  if (model !== null) return `The model ${quoted(model)} on ${scored}.`;
  const share = Math.round(100 * TRAITS[design.recipe.preset].trainingShare);
  if (split === 'random') return `A random ${share}/${100 - share} split, on ${scored}.`;
  return `${folds.length} folds of unseen participants, on ${scored}. By fold: ${folds.map(({ accuracy }) => percent(accuracy)).join(', ')}.`;
}

function evaluationLines(evaluation: ActivityEvaluation): string[] {
  const { accuracy, macroF1, coverage, activities, confusion, design } = evaluation;
  const rows = activities.map((score, at) => ({ ...score, label: score.activity, counts: confusion[at] }));
  return [
    heading(evaluation),
    `Recipe: ${designWords(design)}.`,
    '',
    ...alignedRows([
      ['accuracy', percent(accuracy)],
      ['macro-F1', percent(macroF1)],
      ...(coverage === null ? [] : [['labelled samples in a window', percent(coverage)]]),
    ]),
    '',
    ...confusionLines(
      rows.map(({ label }) => label),
      rows,
    ),
  ];
}

export function addMotionEvaluateCommand(motion: Command): void {
  const command = motion
    .command('evaluate')
    .summary("score activities against a dataset's labels")
    .description(
      'Score detected activities on every labelled window. ' +
        'Without --model, models are trained on some participants and scored on the others.',
    )
    .addOption(
      new Option('--model <name>', 'score this model; "default" is the shipped one').conflicts([
        ...DESIGN_FLAGS,
        'split',
        'folds',
      ]),
    )
    .addOption(
      new Option('--split <by>', 'random is the published split, and flatters (default: participant)').choices(
        ACTIVITY_SPLITS,
      ),
    )
    .option(
      '--folds <count>',
      'how many models to train and score (default: 5, or one for each of under 10 participants)',
      wholeNumber(FOLDS.min, FOLDS.max),
    );
  addDesignOptions(command).action((flags: DesignFlags & ActivityEvaluateRequest) =>
    withContext(async (context) => {
      const evaluation = await evaluateActivities(context, requestOf(flags));
      context.print(flags.json ? [JSON.stringify(evaluation, undefined, 2)] : evaluationLines(evaluation));
      if (!flags.json) context.say(noticeLines(evaluation.notices));
    }),
  );
}
