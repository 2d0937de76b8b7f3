import { pipeline } from 'node:stream/promises';
import type { Command } from 'commander';
import { UserError } from '../../../core/errors.ts';
import { counted } from '../../../core/wording.ts';
import { type Summary, summariseDataset, summaryCsv, summaryRecords } from '../../../jobs/export/summary-table.ts';
import { type FileSummary, summariseFiles } from '../../../jobs/summary/summarise-files.ts';
import { type CommandContext, withContext } from '../../command-context.ts';
import {
  addDatasetOptions,
  addMotionOptions,
  type DatasetFlags,
  type MotionFlags,
  motionOptionsOf,
} from '../../options.ts';
import { noticeLines } from '../../summaries.ts';
import { motionReadingLines } from './reading-lines.ts';

interface SummaryFlags extends DatasetFlags, MotionFlags {}

async function present(
  context: CommandContext,
  asJson: boolean | undefined,
  summary: Summary & Partial<FileSummary>,
): Promise<void> {
  const { rows, notices, reading } = summary;
  if (asJson) return context.print([JSON.stringify({ rows: summaryRecords(rows), notices, reading }, undefined, 2)]);
  // This also takes the progress bar away before the rows come.
  context.say([
    ...(reading
      ? [
          `Summarised ${counted(reading.rows - reading.rejects, 'sample')} from ${counted(reading.files, 'file')}.`,
          ...motionReadingLines(reading),
        ]
      : []),
    ...noticeLines(notices),
  ]);
  await pipeline([summaryCsv(rows)], process.stdout, { end: false, signal: context.signal });
}

export function addMotionSummaryCommand(motion: Command): void {
  const command = motion
    .command('summary')
    .summary('write the mean, spread and range of each axis')
    .description(
      'Write, as CSV, the mean, standard deviation, maximum and minimum of each axis of both sensors, ' +
        'by participant, device type, device model and label.',
    )
    .argument('[path...]', 'files and folders to read in place of the dataset, storing nothing; - is standard input');
  addMotionOptions(addDatasetOptions(command)).action((paths: string[], flags: SummaryFlags) =>
    withContext(async (context) => {
      const options = motionOptionsOf(flags);
      if (paths.length === 0) {
        if (Object.values(options).some((value) => value !== undefined))
          throw new UserError(
            'usage',
            'The options for reading files need files. Name some, or leave the options out.',
          );
        return present(context, flags.json, await summariseDataset(context, flags.dataset));
      }
      if (command.getOptionValueSource('dataset') === 'cli')
        throw new UserError('usage', 'Give files or --dataset, not both.');
      return present(
        context,
        flags.json,
        await summariseFiles(
          context,
          paths.map((path) => ({ path })),
          options,
        ),
      );
    }),
  );
}
