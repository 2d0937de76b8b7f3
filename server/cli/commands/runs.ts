import type { Command } from 'commander';
import { cancelRun, listRuns } from '../../jobs/analyse/runs.ts';
import type { RunOverview } from '../../store/runs.ts';
import { withContext } from '../command-context.ts';
import { addListCommand } from '../list-command.ts';
import { type DatasetFlags, jsonOption, wholeNumber } from '../options.ts';
import { formatDuration } from '../progress.ts';
import { alignedRows } from '../summaries.ts';

function runRow({
  id,
  dataset,
  method,
  status,
  startedAt,
  finishedAt,
  partitions,
  partitionsDone,
}: RunOverview): string[] {
  return [
    String(id),
    dataset,
    method,
    status === 'running' ? `running, ${partitionsDone} of ${partitions} partitions` : status,
    startedAt.toISOString().replace(/\.\d+/, ''),
    finishedAt === null ? '' : formatDuration((finishedAt.getTime() - startedAt.getTime()) / 1000),
  ];
}

export function addRunsCommand(program: Command): void {
  const runs = program.command('runs').description('list or cancel runs');

  addListCommand(runs)
    .description('list the runs, the newest first; --json adds their parameters and errors')
    .option('--dataset <name>', 'only those of this dataset')
    .addOption(jsonOption())
    .action(({ dataset, json }: Partial<DatasetFlags>) =>
      withContext(async (context) => {
        const { runs: all } = await listRuns(context, dataset);
        if (json) return context.print([JSON.stringify({ runs: all }, undefined, 2)]);
        if (all.length === 0) return context.say(['There are no runs yet. "modetrail analyse" starts one.']);
        context.print(alignedRows([['run', 'dataset', 'method', 'status', 'started', 'took'], ...all.map(runRow)]));
      }),
    );

  runs
    .command('cancel')
    .description('cancel a run, and keep the results of the run before it')
    .argument('<run>', 'its number', wholeNumber(1, 2 ** 31 - 1))
    .action((id: number) =>
      withContext(async (context) => {
        await cancelRun(context, id);
        context.say([`Cancelled run ${id}.`]);
      }),
    );
}
