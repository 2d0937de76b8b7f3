import { type Command, Option } from 'commander';
import { LATEST_SAMPLES, MAX_LATEST_SAMPLES } from '../../../analysis/motion/latest.ts';
import { UserError } from '../../../core/errors.ts';
import { counted, formatCount, formatPercent, quoted } from '../../../core/wording.ts';
import { type ActivitiesSummary, analyseActivities } from '../../../jobs/analyse/analyse-activities.ts';
import { checkParticipants } from '../../../jobs/datasets.ts';
import { latestActivity } from '../../../jobs/motion/models/latest-activity.ts';
import { type CommandContext, report, withContext } from '../../command-context.ts';
import { addDatasetOptions, type DatasetFlags, wholeNumber } from '../../options.ts';
import { percent } from '../../scores.ts';
import { exportLines, noticeLines } from '../../summaries.ts';
import { outputPath, writeExport } from '../export.ts';

interface PredictFlags extends DatasetFlags {
  readonly model?: string;
  readonly participant?: string[];
  readonly latest?: number | true;
  readonly out?: string;
}

function runLines({ run, parameters, counts, participantsAnalysed, notices }: ActivitiesSummary): string[] {
  const { participants, samples, labelled } = counts;
  const unchanged = participants - participantsAnalysed;
  return [
    `Run ${run}: ${quoted(parameters.model)} labelled ${formatPercent(labelled, samples)} of ${counted(samples, 'sample')} of ${counted(participants, 'participant')}.`,
    ...(unchanged > 0 ? [`  The timelines of ${formatCount(unchanged)} of them were up to date.`] : []),
    ...noticeLines(notices),
  ];
}

async function writeTimelines(context: CommandContext, flags: PredictFlags): Promise<void> {
  const { dataset, participant: participants, json } = flags;
  // Faults in the options should show before the run.
  const path = outputPath(flags);
  await checkParticipants(context, dataset, participants ?? []);
  const activities = await analyseActivities(context, dataset, flags);
  if (activities.counts.labelled === 0) {
    throw new UserError('bad-input', ['The model could label no sample.', ...activities.notices].join('\n'));
  }
  if (!json) context.say(runLines(activities));
  const written = await writeExport(context, { dataset, participants, table: 'activities' }, flags);
  report(context, json, { dataset, activities, export: written }, exportLines(written, path));
}

async function printLatest(
  context: CommandContext,
  { dataset, model, participant = [], latest, json }: PredictFlags,
): Promise<void> {
  if (participant.length !== 1) throw new UserError('usage', '--latest needs one --participant.');
  const samples = latest === true ? undefined : latest;
  const found = await latestActivity(context, { dataset, model, participant: participant[0], samples });
  if (json) context.print([JSON.stringify(found, undefined, 2)]);
  if (found.activity === null) {
    throw new UserError(
      'bad-input',
      `No label for the newest samples of ${quoted(found.participant)}: ${found.problem}.`,
    );
  }
  if (json) return;
  context.print([found.activity]);
  context.say([`Confidence ${percent(found.confidence)}, from the newest ${counted(found.samples, 'sample')}.`]);
}

export function addMotionPredictCommand(motion: Command): void {
  const command = motion
    .command('predict')
    .summary('make and write timelines of activities')
    .description(
      "Label every participant's accelerometer samples, store the timelines, and write them as the table activities. " +
        'Samples that the model does not fit get no label.',
    )
    .option('--model <name>', 'the model that detects activities (default: the one that ships)')
    .option('--out <path>', 'the file to write (default: standard output)')
    .option('--participant <id>', 'write only this participant; repeatable', (id: string, ids: string[] = []) => [
      ...ids,
      id,
    ])
    .addOption(
      new Option(
        '--latest [samples]',
        `only print the activity of one participant's newest samples (default: ${LATEST_SAMPLES}, or as many as a window needs)`,
      )
        .argParser(wholeNumber(1, MAX_LATEST_SAMPLES))
        .conflicts('out'),
    );
  addDatasetOptions(command).action((flags: PredictFlags) =>
    withContext((context) => (flags.latest === undefined ? writeTimelines : printLatest)(context, flags)),
  );
}
