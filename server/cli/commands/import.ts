import type { Command } from 'commander';
import { importFiles } from '../../jobs/import/import.ts';
import { report, withContext } from '../command-context.ts';
import { addDatasetOptions, addReadOptions, type DatasetFlags, type ReadFlags, readOptionsOf } from '../options.ts';
import { importLines } from '../summaries.ts';

export function addImportCommand(program: Command): void {
  const command = program
    .command('import')
    .summary('store the points of files and folders')
    .description(
      'Store the points of files and folders: all of them, or nothing. Importing a file again changes nothing.',
    )
    .argument('<path...>', 'files and folders');
  addReadOptions(addDatasetOptions(command)).action((paths: string[], flags: DatasetFlags & ReadFlags) =>
    withContext(async (context) => {
      const inputs = paths.map((path) => ({ path }));
      const summary = await importFiles(context, { dataset: flags.dataset, inputs, ...readOptionsOf(flags) });
      report(context, flags.json, summary, importLines(summary));
    }),
  );
}
