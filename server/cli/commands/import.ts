import type { Command } from 'commander';
import { importFiles } from '../../jobs/import/import.ts';
import { previewFiles } from '../../jobs/import/preview.ts';
import { report, withContext } from '../command-context.ts';
import { addDatasetOptions, addReadOptions, type DatasetFlags, type ReadFlags, readOptionsOf } from '../options.ts';
import { importLines, previewLines } from '../summaries.ts';

export function addImportCommand(program: Command): void {
  const command = program
    .command('import')
    .summary('store the points of files and folders')
    .description(
      'Store the points of files and folders: all of them, or nothing. Importing a file again changes nothing.',
    )
    .argument('<path...>', 'files and folders; - is standard input')
    .option('--dry-run', 'read the files and show their first rows, but store nothing');
  addReadOptions(addDatasetOptions(command)).action(
    (paths: string[], flags: DatasetFlags & ReadFlags & { dryRun?: boolean }) =>
      withContext(async (context) => {
        const inputs = paths.map((path) => ({ path }));
        if (flags.dryRun) {
          const preview = await previewFiles(context, inputs, readOptionsOf(flags));
          return context.print(flags.json ? [JSON.stringify(preview, undefined, 2)] : previewLines(preview));
        }
        const summary = await importFiles(context, { dataset: flags.dataset, inputs, ...readOptionsOf(flags) });
        report(context, flags.json, summary, importLines(summary));
      }),
  );
}
