import type { Command } from 'commander';
import { counted, formatCount, quoted } from '../../core/wording.ts';
import { type TrainingSummary, train } from '../../jobs/models/train.ts';
import { report, withContext } from '../command-context.ts';
import { addDatasetOptions, addParticipantOptions, type DatasetFlags, type ParticipantFlags } from '../options.ts';
import { noticeLines } from '../summaries.ts';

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
