import { type Command, InvalidArgumentError } from 'commander';
import { counted, formatCount, quoted } from '../../core/wording.ts';
import { type TrainingSummary, train } from '../../jobs/models/train.ts';
import { report, withContext } from '../command-context.ts';
import { addDatasetOptions, type DatasetFlags } from '../options.ts';
import { noticeLines } from '../summaries.ts';

export interface ParticipantFlags {
  readonly participant?: string[];
  readonly except?: string[];
}

export function addParticipantOptions(command: Command): Command {
  const add = (id: string, ids: string[] = []): string[] => [...ids, id];
  return command
    .option('--participant <id>', 'only this participant; repeatable', add)
    .option('--except <id>', 'not this participant; repeatable', add);
}

export function wholeNumber(min: number, max: number): (text: string) => number {
  return (text: string): number => {
    if (/^\d+$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text);
    throw new InvalidArgumentError(`It must be a whole number from ${min} to ${formatCount(max)}.`);
  };
}

function trainingLines({
  model,
  points,
  participants,
  pointsByMode,
  isReplacement,
  notices,
}: TrainingSummary): string[] {
  const modes = Object.entries(pointsByMode).map(([mode, count]) => `${mode} ${formatCount(count)}`);
  return [
    `Trained ${quoted(model)}${isReplacement ? ' anew' : ''} on ${counted(points, 'labelled point')} of ${counted(participants, 'participant')}.`,
    `  Labels: ${modes.join(', ')}`,
    ...noticeLines(notices),
  ];
}

export function addTrainCommand(program: Command): void {
  const command = program
    .command('train')
    .summary("learn travel modes from a dataset's labels")
    .description('Train a model of travel modes on the labels and corrections of a dataset. Any dataset can use it.')
    .requiredOption('--model <name>', 'the name to store it under, in place of any model of that name');
  addParticipantOptions(addDatasetOptions(command)).action(
    (flags: DatasetFlags & ParticipantFlags & { model: string }) =>
      withContext(async (context) => {
        const summary = await train(context, { ...flags, participants: flags.participant });
        report(context, flags.json, summary, trainingLines(summary));
      }),
  );
}
