import type { Command } from 'commander';
import { UserError } from '../../core/errors.ts';
import { formatCount, quoted } from '../../core/wording.ts';
import { listDatasets, setDatasetZone } from '../../jobs/datasets.ts';
import { eraseDataset } from '../../jobs/privacy/erase-dataset.ts';
import { withContext } from '../command-context.ts';
import { confirms, yesOption } from '../confirmation.ts';
import { addListCommand } from '../list-command.ts';
import { jsonOption } from '../options.ts';
import { alignedRows } from '../summaries.ts';

export function addDatasetsCommand(program: Command): void {
  const datasets = program.command('datasets').description('list, change or delete datasets');

  addListCommand(datasets)
    .description('list the datasets')
    .addOption(jsonOption())
    .action(({ json }: { json?: boolean }) =>
      withContext(async (context) => {
        const all = await listDatasets(context);
        if (json) return context.print([JSON.stringify({ datasets: all }, undefined, 2)]);
        if (all.length === 0) return context.say(['There are no datasets yet. "modetrail import" makes one.']);
        const rows = all.map(({ name, participants, points, timeZone, hasRules }) => [
          name,
          formatCount(participants),
          formatCount(points),
          timeZone,
          hasRules ? 'yes' : 'no',
        ]);
        context.print(alignedRows([['dataset', 'participants', 'points', 'time zone', 'analysed'], ...rows]));
      }),
    );

  datasets
    .command('set <name>')
    .description('change the zone that the days and clock times of a dataset follow')
    .requiredOption('--timezone <zone>', 'as in Asia/Singapore')
    .action((name: string, { timezone }: { timezone: string }) =>
      withContext(async (context) => {
        await setDatasetZone(context, name, timezone);
        context.say([`The days of ${quoted(name)} now follow ${timezone}.`]);
      }),
    );

  datasets
    .command('delete <name>')
    .description('delete a dataset with all its data, results and tokens')
    .addOption(yesOption())
    .action(async (name: string, { yes }: { yes?: boolean }) => {
      if (!yes && !(await confirms(`Delete the dataset ${quoted(name)}? It cannot be undone.`))) {
        throw new UserError('failed', 'Nothing was deleted.');
      }
      await withContext(async (context) => {
        await eraseDataset(context, name);
        context.say([`Deleted ${quoted(name)}.`]);
      });
    });
}
