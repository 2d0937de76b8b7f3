import { createInterface } from 'node:readline/promises';
import type { Command } from 'commander';
import { UserError } from '../../core/errors.ts';
import { counted, listed, quoted } from '../../core/wording.ts';
import { type ErasureRequest, eraseParticipants, vacuum } from '../../jobs/privacy/erase.ts';
import { printable, report, withContext } from '../command-context.ts';
import { addDatasetOptions } from '../options.ts';

interface Options extends Omit<ErasureRequest, 'participants'> {
  readonly yes?: boolean;
  readonly json?: boolean;
}

/** Ctrl-C and the end of input count as no. */
async function confirms(question: string): Promise<boolean> {
  const terminal = createInterface({ input: process.stdin, output: process.stderr });
  const closed = new Promise<string>((resolve) => terminal.once('close', () => resolve('')));
  const answer = await Promise.race([terminal.question(printable(`${question} [y/N] `)).catch(() => ''), closed]);
  terminal.close();
  return /^y(es)?$/i.test(answer.trim());
}

async function erase(participants: string[], { yes, json, ...options }: Options): Promise<void> {
  const whom = `${listed(participants.map(quoted))} from ${quoted(options.dataset)}`;
  const asks = !yes && process.stdin.isTTY && process.stderr.isTTY;
  if (asks && !(await confirms(`Erase ${whom}, with all that was derived from them? It cannot be undone.`))) {
    throw new UserError('failed', 'Nobody was erased.');
  }
  await withContext(async (context) => {
    const erasure = await eraseParticipants(context, { ...options, participants });
    const amounts = [
      counted(erasure.points, 'point'),
      counted(erasure.samples, 'motion sample'),
      counted(erasure.rejects, 'reject'),
      counted(erasure.tokens, 'token'),
    ];
    report(context, json, erasure, [`Erased ${whom}: ${amounts.join(', ')}.`, ...erasure.notices]);
  });
}

async function rewriteOnly({ rewrite, allRejects, json }: Options): Promise<void> {
  if (!rewrite || allRejects) throw new UserError('usage', 'Name the participants to erase.');
  await withContext(async (context) => {
    await vacuum(context, true);
    report(context, json, {}, ['Rewrote the tables without their deleted rows.']);
  });
}

export function addEraseCommand(program: Command): void {
  const command = program
    .command('erase [participant...]')
    .description('erase participants with all that was derived from them')
    .option('--all-rejects', "erase all of the dataset's rejects, not only those that name them")
    .option('--rewrite', 'copy the tables to new files without deleted rows; also works with no participant')
    .option('-y, --yes', 'do not ask for confirmation on a terminal');
  addDatasetOptions(command).action((participants: string[], options: Options) =>
    participants.length > 0 ? erase(participants, options) : rewriteOnly(options),
  );
}
