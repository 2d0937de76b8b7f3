import type { Command } from 'commander';
import { UserError } from '../../core/errors.ts';
import { counted, listed, quoted } from '../../core/wording.ts';
import { type ErasureRequest, eraseParticipants, vacuum } from '../../jobs/privacy/erase.ts';
import { report, withContext } from '../command-context.ts';
import { confirms, yesOption } from '../confirmation.ts';
import { addDatasetOptions } from '../options.ts';

interface Options extends Omit<ErasureRequest, 'participants'> {
  readonly yes?: boolean;
  readonly json?: boolean;
}

async function erase(participants: string[], { yes, json, ...options }: Options): Promise<void> {
  const whom = `${listed(participants.map(quoted))} from ${quoted(options.dataset)}`;
  if (!yes && !(await confirms(`Erase ${whom}, with all that was derived from them? It cannot be undone.`))) {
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
    .command('erase')
    .summary('erase participants')
    .description('Erase participants with all that was derived from them: all who are named, or nobody.')
    .argument('[participant...]', 'their ids')
    .option('--all-rejects', "erase all of the dataset's rejects, not only those that name them")
    .option('--rewrite', 'copy the tables to new files without deleted rows; also works with no participant')
    .addOption(yesOption());
  addDatasetOptions(command).action((participants: string[], options: Options) =>
    participants.length > 0 ? erase(participants, options) : rewriteOnly(options),
  );
}
