import type { Command } from 'commander';
import type { StepTotals } from '../../../analysis/motion/steps/step-record.ts';
import { UserError } from '../../../core/errors.ts';
import { formatCount } from '../../../core/wording.ts';
import { countDatasetSteps } from '../../../jobs/motion/steps/dataset-steps.ts';
import { countFileSteps } from '../../../jobs/motion/steps/file-steps.ts';
import type { StepSummary } from '../../../jobs/motion/steps/step-summary.ts';
import { type CommandContext, withContext } from '../../command-context.ts';
import {
  addDatasetOptions,
  addMotionOptions,
  addParticipantOptions,
  type DatasetFlags,
  type MotionFlags,
  motionOptionsOf,
  type ParticipantFlags,
} from '../../options.ts';
import { alignedRows, noticeLines } from '../../summaries.ts';
import { motionReadingLines } from './reading-lines.ts';

type StepFlags = DatasetFlags & ParticipantFlags & MotionFlags;

function cellsOf({ steps, walkingS, recordedS, cadence, rateHz }: StepTotals): string[] {
  return [steps, walkingS, recordedS, cadence, rateHz].map((value) =>
    value === null ? '-' : formatCount(Math.round(value)),
  );
}

function show(context: CommandContext, { json }: StepFlags, summary: StepSummary, messages: readonly string[]): void {
  const rows = [
    ['participant', 'steps', 'walking (s)', 'recorded (s)', 'steps/min', 'Hz'],
    ...summary.participants.map((totals) => [totals.participant, ...cellsOf(totals)]),
    ...(summary.participants.length > 1 ? [['(all)', ...cellsOf(summary)]] : []),
  ];
  context.print(json ? [JSON.stringify(summary, undefined, 2)] : alignedRows(rows));
  if (!json) context.say(messages);
}

async function countSteps(
  context: CommandContext,
  paths: readonly string[],
  flags: StepFlags,
  hasDataset: boolean,
): Promise<void> {
  const { dataset, participant: participants, except } = flags;
  const options = motionOptionsOf(flags);
  if (paths.length > 0) {
    if (hasDataset || participants || except) {
      throw new UserError(
        'usage',
        '--dataset, --participant and --except choose stored data. Give them or files, not both.',
      );
    }
    const summary = await countFileSteps(
      context,
      paths.map((path) => ({ path })),
      options,
    );
    show(context, flags, summary, motionReadingLines(summary));
  } else {
    if (Object.values(options).some((value) => value !== undefined)) {
      throw new UserError('usage', 'The options for reading files need files. Name some, or leave the options out.');
    }
    const summary = await countDatasetSteps(context, { dataset, participants, except });
    show(context, flags, summary, noticeLines(summary.notices));
  }
}

export function addMotionStepsCommand(motion: Command): void {
  const command = motion
    .command('steps')
    .summary('count steps')
    .description(
      "Count the steps in files of motion data, or with no file those of a dataset's participants. Stores nothing.",
    )
    .argument('[path...]', 'files and folders; - is standard input');
  addMotionOptions(addParticipantOptions(addDatasetOptions(command))).action((paths: string[], flags: StepFlags) =>
    withContext((context) => countSteps(context, paths, flags, command.getOptionValueSource('dataset') === 'cli')),
  );
}
