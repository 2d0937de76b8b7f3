import { Argument, type Command } from 'commander';
import { LEG_MODES, type LegMode } from '../../analysis/diary/diary.ts';
import { UserError } from '../../core/errors.ts';
import { correctLeg } from '../../jobs/diary/correct.ts';
import { report, withContext } from '../command-context.ts';
import { addDatasetOptions, type DatasetFlags } from '../options.ts';

export function addCorrectCommand(program: Command): void {
  const command = program
    .command('correct')
    .summary("set a leg's mode")
    .description(
      "Set a leg's mode. The detected one is kept beside it; the correction outlasts later runs, and is a label for training.",
    )
    .argument('<leg>', 'its leg_id, as in 500001-L12')
    .addArgument(new Argument('[mode]', 'the true mode').choices(LEG_MODES))
    .option('--undo', 'go back to the detected mode');
  addDatasetOptions(command).action(
    (leg: string, mode: LegMode | undefined, flags: DatasetFlags & { undo?: boolean }) =>
      withContext(async (context) => {
        if ((mode === undefined) !== (flags.undo === true))
          throw new UserError('usage', 'Give either a mode or --undo.');
        const result = await correctLeg(context, flags.dataset, leg, mode ?? null);
        report(context, flags.json, result, [
          `The leg ${leg} is now ${result.mode}; it was detected as ${result.detectedMode}.`,
        ]);
      }),
  );
}
