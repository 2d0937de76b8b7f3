import type { Command } from 'commander';
import { counted, formatCount, quoted } from '../../../core/wording.ts';
import { type ActivityTraining, trainActivities } from '../../../jobs/motion/models/train.ts';
import { report, withContext } from '../../command-context.ts';
import { percent } from '../../scores.ts';
import { noticeLines } from '../../summaries.ts';
import { addDesignOptions, type DesignFlags, designWords, requestOf } from './design.ts';

function trainingLines({
  model,
  isReplacement,
  description,
  participants,
  samples,
  examples,
  notices,
}: ActivityTraining): string[] {
  const { activities, fits, scores } = description;
  const rate = [...new Set([fits.minRateHz, fits.maxRateHz].map(Math.round))].join(' to ');
  return [
    `Trained ${quoted(model)}${isReplacement ? ' anew' : ''} on ${counted(samples, 'labelled sample')} of ${counted(participants, 'participant')}.`,
    `  Recipe:   ${designWords(description)}`,
    `  Data:     ${fits.deviceTypes.join(' and ')}, ${fits.hasGravity ? 'with' : 'without'} gravity, at ${rate} Hz`,
    `  Examples: ${activities.map((activity, at) => `${activity} ${formatCount(examples[at])}`).join(', ')}`,
    ...(scores
      ? [
          `  Scores:   accuracy ${percent(scores.accuracy)} and macro-F1 ${percent(scores.macroF1)} on unseen participants`,
        ]
      : []),
    ...noticeLines(notices),
  ];
}

export function addMotionTrainCommand(motion: Command): void {
  const command = motion
    .command('train')
    .summary("learn activities from a dataset's labelled samples")
    .description(
      'Train a model of activities on the labelled accelerometer samples of a dataset. Any dataset can use it.',
    )
    .requiredOption('--model <name>', 'the name to store it under, in place of any model of that name')
    .option('--evaluate', 'also score the recipe on unseen participants, and keep the scores in the model');
  addDesignOptions(command).action((flags: DesignFlags & { model: string; evaluate?: boolean }) =>
    withContext(async (context) => {
      const training = await trainActivities(context, requestOf(flags));
      report(context, flags.json, training, trainingLines(training));
    }),
  );
}
