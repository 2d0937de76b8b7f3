#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import { Command, CommanderError } from 'commander';
import { causeOf, errorCode, UserError } from '../core/errors.ts';
import { packagePath } from '../core/paths.ts';
import { Interruption, printable } from './command-context.ts';
import { addAnalyseCommand } from './commands/analyse.ts';
import { addBackupCommands } from './commands/backup.ts';
import { addClusterCommand } from './commands/cluster.ts';
import { addCorrectCommand } from './commands/correct.ts';
import { addDatabaseCommand } from './commands/database.ts';
import { addDatasetsCommand } from './commands/datasets.ts';
import { addEraseCommand } from './commands/erase.ts';
import { addEvaluateCommand } from './commands/evaluate.ts';
import { addExportCommand } from './commands/export.ts';
import { addImportCommand } from './commands/import.ts';
import { addModelsCommand } from './commands/models.ts';
import { addMotionCommand } from './commands/motion/index.ts';
import { addRunCommand } from './commands/run.ts';
import { addRunsCommand } from './commands/runs.ts';
import { addServeCommand } from './commands/serve.ts';
import { addTokensCommand } from './commands/tokens.ts';
import { addTrainCommand } from './commands/train.ts';
import { addWorkerCommand } from './commands/worker.ts';

const DONE = 0;
const FAILED = 1;
const WRONG_USAGE = 2;

const COMMAND_GROUPS = {
  'The main job:': [addRunCommand, addImportCommand, addAnalyseCommand, addExportCommand, addServeCommand],
  'Modes and activities:': [
    addCorrectCommand,
    addTrainCommand,
    addEvaluateCommand,
    addModelsCommand,
    addClusterCommand,
    addMotionCommand,
  ],
  'Running a study:': [
    addDatasetsCommand,
    addRunsCommand,
    addTokensCommand,
    addEraseCommand,
    addBackupCommands,
    addDatabaseCommand,
    addWorkerCommand,
  ],
};

const CLOSING_HELP = `
Examples:
  modetrail run logs/ --out cleaned.csv
  modetrail export classified --participant 500001 --from 2016-07-11 --to 2016-07-12

Environment:
  MODETRAIL_HOME       the data folder
  DATABASE_URL         a Postgres of your own, instead of the embedded one
  MODETRAIL_THREADS    how many threads compute (default: one a core, up to 8)
  MODETRAIL_BASEMAP    the default of serve --basemap
  MODETRAIL_SHARE_KEY  the secret key of export --share
  MODETRAIL_DEBUG      if set, an unexpected error shows its stack

Exit status: 0 done, 1 failed, 2 wrong usage.`;

function buildProgram(): Command {
  const { version, description } = JSON.parse(readFileSync(packagePath('package.json'), 'utf8'));
  const program = new Command('modetrail').description(description).version(version).exitOverride();
  program.showHelpAfterError('Add --help to see the usage.').addHelpText('after', CLOSING_HELP);
  for (const [heading, commands] of Object.entries(COMMAND_GROUPS)) {
    program.commandsGroup(heading);
    for (const addCommand of commands) addCommand(program);
  }
  program.helpCommand('help [command]', 'show the options of a command');
  return program;
}

let isOutputClosed = false;

function explain(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? DONE : WRONG_USAGE;
  // The reader has seen enough, as `head` does.
  if (isOutputClosed) return DONE;
  if (error instanceof Interruption) {
    console.error('Interrupted. Nothing was left half-done.');
    return FAILED;
  }
  const known = error instanceof UserError ? error : undefined;
  if (known === undefined && process.env.MODETRAIL_DEBUG) console.error(error);
  else console.error(printable(known?.message ?? `Failed: ${causeOf(error)}. Set MODETRAIL_DEBUG=1 to see where.`));
  return known?.kind === 'usage' ? WRONG_USAGE : FAILED;
}

process.stdout.on('error', (error) => {
  isOutputClosed = errorCode(error) === 'EPIPE';
});
process.stderr.on('error', () => {});
process.exitCode = await buildProgram()
  .parseAsync()
  .then(() => DONE, explain);
