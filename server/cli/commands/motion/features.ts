import { type Command, Option } from 'commander';
import { formatsOf } from '../../../jobs/export/export.ts';
import { withContext } from '../../command-context.ts';
import { addDatasetOptions } from '../../options.ts';
import { addRowOptions, addWindowOptions, requestOf, type TableFlags, writeTable } from '../export.ts';

const PRESETS = ['window', 'running'] as const;

interface FeatureFlags extends TableFlags {
  readonly preset: (typeof PRESETS)[number];
}

export function addMotionFeaturesCommand(motion: Command): void {
  const command = motion
    .command('features')
    .summary('write the features of a published recipe')
    .description('Write the table window-features or running-features, for each accelerometer and label.')
    .addOption(
      new Option('--preset <name>', 'a row for each window, or for each sample and the ten before it')
        .choices(PRESETS)
        .default('window'),
    );
  addRowOptions(addWindowOptions(command), formatsOf('window-features'));
  addDatasetOptions(command).action((flags: FeatureFlags) =>
    withContext((context) => writeTable(context, { ...requestOf(flags), table: `${flags.preset}-features` }, flags)),
  );
}
