import { addAbortSignal } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import type { Command } from 'commander';
import { UserError } from '../../core/errors.ts';
import { counted, listed, quoted } from '../../core/wording.ts';
import { type CommandContext, report, withContext } from '../command-context.ts';
import { jsonOption } from '../options.ts';

interface BackupFlags {
  readonly json?: boolean;
}

interface RestoreFlags extends BackupFlags {
  readonly replace?: boolean;
}

const PIPE = '-';

async function backUp(context: CommandContext, file: string, { json }: BackupFlags): Promise<void> {
  if (file === PIPE && process.stdout.isTTY) {
    throw new UserError('usage', 'A backup is not text: name a file, or redirect the output.');
  }
  if (file === PIPE && json) {
    throw new UserError('usage', '--json needs a file, since the backup would share standard output with it.');
  }
  // Loaded only here: the other commands should not wait for the schema library.
  const { backUpToPath, backUpToStream } = await import('../../jobs/backup/backup.ts');
  const summary = await (file === PIPE
    ? backUpToStream(context, (bytes) => pipeline(bytes, process.stdout, { end: false, signal: context.signal }))
    : backUpToPath(context, file));
  const place = file === PIPE ? '' : ` to ${file}`;
  report(context, json, summary, [`Wrote a backup of ${(summary.bytes / 1e6).toFixed(1)} MB${place}.`]);
}

async function restore(context: CommandContext, file: string, { json, replace }: RestoreFlags): Promise<void> {
  if (file === PIPE && process.stdin.isTTY) throw new UserError('usage', 'Name a file, or pipe a backup in.');
  const { restoreFromPath, restoreFromStream } = await import('../../jobs/backup/restore.ts');
  const summary = await (file === PIPE
    ? restoreFromStream(context, addAbortSignal(context.signal, process.stdin), { replace })
    : restoreFromPath(context, file, { replace }));
  const { createdAt, datasets } = summary;
  const names = datasets.length === 0 ? '' : `: ${listed(datasets.map(quoted))}`;
  report(context, json, summary, [
    `Restored the backup of ${createdAt}, with ${counted(datasets.length, 'dataset')}${names}.`,
  ]);
}

export function addBackupCommands(program: Command): void {
  program
    .command('backup')
    .summary('write everything to one file')
    .description('Write all datasets, results, models and tokens to one file, which is not encrypted.')
    .argument('<file>', 'the file to write, or - for standard output')
    .addOption(jsonOption())
    .action((file: string, flags: BackupFlags) => withContext((context) => backUp(context, file, flags)));

  program
    .command('restore')
    .summary('bring back a backup')
    .description('Bring back all of a backup, or else change nothing. No other modetrail may be using the database.')
    .argument('<file>', 'the backup, or - for standard input')
    .option('--replace', 'lose all that the database holds now')
    .addOption(jsonOption())
    .action((file: string, flags: RestoreFlags) => withContext((context) => restore(context, file, flags)));
}
