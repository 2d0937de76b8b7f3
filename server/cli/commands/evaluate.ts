import { type Command, InvalidArgumentError, Option } from 'commander';
import { LEG_MODES, MODES } from '../../analysis/diary/diary.ts';
import type { Accuracy, Scores } from '../../analysis/diary/scores.ts';
import { counted, formatPercent, quoted } from '../../core/wording.ts';
import { type EvaluateRequest, type Evaluation, evaluate } from '../../jobs/models/evaluate.ts';
import { FOLDS, SPLITS } from '../../jobs/models/splits.ts';
import { withContext } from '../command-context.ts';
import {
  addDatasetOptions,
  addParticipantOptions,
  type DatasetFlags,
  type ParticipantFlags,
  wholeNumber,
} from '../options.ts';
import { confusionLines, percent } from '../scores.ts';
import { alignedRows, noticeLines } from '../summaries.ts';

function addIds(text: string, ids: readonly string[] = []): string[] {
  const added = text.split(',').map((id) => id.trim());
  if (added.includes('')) throw new InvalidArgumentError('It must be ids with commas between them.');
  return [...ids, ...added];
}

function heading({ model, split, folds, points, participants }: Evaluation): string {
  const scored = `${counted(points, 'labelled point')} of ${counted(participants, 'participant')}`;
  if (model !== null) return `The model ${quoted(model)} on ${scored}.`;
  if (folds.length === 1) return `A model trained on the other participants, on ${scored}.`;
  return `${folds.length} folds by ${split}, on ${scored}. By fold: ${folds.map(({ accuracy }) => percent(accuracy)).join(', ')}.`;
}

function comparisonLines(evaluation: Evaluation): string[] {
  const { speedBins, rules } = evaluation;
  const rowsOf = (question: string, of: (scores: Scores) => Accuracy, byRules?: Accuracy): string[][] =>
    (['accuracy', 'accuracyByDistance'] as const).map((measure) => [
      `${question}, by ${measure === 'accuracy' ? 'point' : 'distance'}`,
      ...[of(evaluation), of(speedBins), byRules].map((scores) => percent(scores?.[measure] ?? null)),
    ]);
  return alignedRows([
    ['', 'model', 'speed bins', 'rules'],
    ...rowsOf('five modes', (scores) => scores),
    ['five modes, macro-F1', percent(evaluation.macroF1), percent(speedBins.macroF1), '-'],
    ...rowsOf('walk, bike or vehicle', (scores) => scores.walkBikeVehicle),
    ...rowsOf('walking or not', (scores) => scores.walkingOrNot, rules),
  ]);
}

function droppedLines({ points, rules: { kept } }: Evaluation): string[] {
  if (kept.points === points) return [];
  if (kept.points === 0) return ['The rules keep none of these points, so their score says little.'];
  return [
    `The rules keep ${formatPercent(kept.points, points)} of these points; each of the others takes the mode of the nearest kept one.`,
    `On the kept points alone, walking or not: model ${percent(kept.model.accuracy)}, rules ${percent(kept.rules.accuracy)}.`,
  ];
}

function modeLines({ confusion, modes }: Evaluation): string[] {
  const rows = MODES.map((label) => ({ ...modes[label], label, counts: Object.values(confusion[label]) }));
  return confusionLines(LEG_MODES, rows);
}

function evaluationLines(evaluation: Evaluation): string[] {
  return [
    heading(evaluation),
    '',
    ...comparisonLines(evaluation),
    ...droppedLines(evaluation),
    '',
    ...modeLines(evaluation),
  ];
}

export function addEvaluateCommand(program: Command): void {
  const command = program
    .command('evaluate')
    .summary("score travel modes against a dataset's labels")
    .description(
      'Score detected modes on every labelled point, beside speed bins and the rules. ' +
        'Without --model, models are trained on some labels and scored on the others.',
    )
    .option('--model <name>', 'score this model; "default" is the shipped one')
    .addOption(
      new Option(
        '--folds <count>',
        `how many models to train and score (default: ${FOLDS.default}, or fewer if need be)`,
      )
        .argParser(wholeNumber(FOLDS.min, FOLDS.max))
        .conflicts(['model', 'test']),
    )
    .addOption(
      new Option('--split <by>', 'what a fold holds whole (default: participant)')
        .choices(SPLITS)
        .conflicts(['model', 'test']),
    )
    .addOption(
      new Option('--test <ids>', 'score only these participants, as in 12,31')
        .argParser(addIds)
        .conflicts('participant'),
    );
  addParticipantOptions(addDatasetOptions(command)).action((flags: DatasetFlags & ParticipantFlags & EvaluateRequest) =>
    withContext(async (context) => {
      const evaluation = await evaluate(context, { ...flags, participants: flags.participant });
      context.print(flags.json ? [JSON.stringify(evaluation, undefined, 2)] : evaluationLines(evaluation));
      if (!flags.json) context.say(noticeLines(evaluation.notices));
    }),
  );
}
