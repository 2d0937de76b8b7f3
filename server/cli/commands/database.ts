import type { Command } from 'commander';
import { untilInterrupted, withContext } from '../command-context.ts';

export function addDatabaseCommand(program: Command): void {
  program
    .command('database')
    .summary('open the database to psql, R or QGIS')
    .description("Print the database's URL, with its password, and keep the embedded server running until Ctrl-C.")
    .action(() =>
      withContext(async (context) => {
        context.print([(await context.services.database()).url]);
        context.say(['The tables are the views in the schema "modetrail". Press Ctrl-C when you are done.']);
        await untilInterrupted(context);
      }),
    );
}
