import type { Command } from 'commander';
import { counted, quoted } from '../../../core/wording.ts';
import { importMotion, type MotionImportSummary } from '../../../jobs/motion/import/import-motion.ts';
import { report, withContext } from '../../command-context.ts';
import {
  addDatasetOptions,
  addMotionOptions,
  type DatasetFlags,
  type MotionFlags,
  motionOptionsOf,
} from '../../options.ts';
import { motionReadingLines } from './reading-lines.ts';

interface ImportFlags extends DatasetFlags, MotionFlags {
  readonly participant?: string;
}

function importLines(summary: MotionImportSummary): string[] {
  const { samplesAdded, participants, streams, files, dataset, repeats, rejects } = summary;
  return [
    `Imported ${counted(samplesAdded, 'new sample')} in ${counted(streams, 'stream')} of ${counted(participants, 'participant')} ` +
      `from ${counted(files, 'file')} into ${quoted(dataset)}.`,
    ...(repeats > 0 ? [`  Dropped ${counted(repeats, 'exact repeat')}.`] : []),
    ...motionReadingLines(summary),
    ...(rejects > 0 ? ['Note: "modetrail export rejects" lists the rejected rows.'] : []),
  ];
}

export function addMotionImportCommand(motion: Command): void {
  const command = motion
    .command('import')
    .summary('store the samples of accelerometers and gyroscopes')
    .description(
      'Store the motion data of files and folders: all of them, or nothing. Importing a file again changes nothing.',
    )
    .argument('<path...>', 'files and folders; - is standard input')
    .option(
      '--participant <id>',
      'whose samples they are, if no column says (default: the name of the file or export)',
    );
  addMotionOptions(addDatasetOptions(command)).action((paths: string[], flags: ImportFlags) =>
    withContext(async (context) => {
      const { dataset, participant } = flags;
      const inputs = paths.map((path) => ({ path }));
      const summary = await importMotion(context, { dataset, inputs, participant, ...motionOptionsOf(flags) });
      report(context, flags.json, summary, importLines(summary));
    }),
  );
}
