import type { Command } from 'commander';
import { counted } from '../../core/wording.ts';
import { startWorker } from '../../jobs/analyse/worker.ts';
import { untilInterrupted, withContext } from '../command-context.ts';

export function addWorkerCommand(program: Command): void {
  program
    .command('worker')
    .summary("lend this machine to other commands' runs")
    .description(
      'Work off the queue of the Postgres at DATABASE_URL until Ctrl-C. Any number of machines can share it.',
    )
    .action(() =>
      withContext(async (context) => {
        const worker = await startWorker(context.services, ({ runId, number }) => {
          context.say([`Analysed partition ${number} of run ${runId}.`]);
        });
        context.say([`Waiting for work, with ${counted(context.services.threads.count, 'thread')}.`]);
        await untilInterrupted(context);
        await worker.stop();
      }),
    );
}
