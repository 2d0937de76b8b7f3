import { readFile } from 'node:fs/promises';
import { text } from 'node:stream/consumers';
import { type Command, Option } from 'commander';
import { type Caller, TOKEN_ROLES } from '../../core/caller.ts';
import { causeOf, UserError } from '../../core/errors.ts';
import { counted } from '../../core/wording.ts';
import { csvCell } from '../../formats/output/csv.ts';
import { DEFAULT_DATASET } from '../../jobs/datasets.ts';
import { createTokens, listTokens, MAX_TOKEN_ID, revokeTokens } from '../../jobs/tokens.ts';
import { withContext } from '../command-context.ts';
import { addListCommand } from '../list-command.ts';
import { jsonOption, wholeNumber } from '../options.ts';
import { alignedRows } from '../summaries.ts';

interface CreateFlags {
  readonly role: Caller['role'];
  readonly dataset?: string;
  readonly participant?: readonly string[];
  readonly participantsFrom?: string;
  readonly name?: string;
  readonly json?: boolean;
}

async function idsIn(path: string): Promise<string[]> {
  try {
    const content = await (path === '-' ? text(process.stdin) : readFile(path, 'utf8'));
    return content
      .split(/[\r\n]+/)
      .map((line) => line.trim())
      .filter((line) => line !== '');
  } catch (error) {
    throw new UserError('bad-input', `Cannot read ${path}: ${causeOf(error)}.`);
  }
}

async function callersOf({ role, dataset, participant, participantsFrom }: CreateFlags): Promise<Caller[]> {
  if ((role === 'send') !== ((participant ?? participantsFrom) !== undefined)) {
    throw new UserError('usage', 'A send token, and no other, needs --participant or --participants-from.');
  }
  if (role === 'manage') {
    if (dataset === undefined) return [{ role }];
    throw new UserError('usage', 'A manage token holds for all datasets. Leave out --dataset, or use --role read.');
  }
  if (role === 'read') return [{ role, dataset: dataset ?? DEFAULT_DATASET }];
  const ids = new Set([
    ...(participant ?? []),
    ...(participantsFrom === undefined ? [] : await idsIn(participantsFrom)),
  ]);
  return Array.from(ids, (id) => ({ role, dataset: dataset ?? DEFAULT_DATASET, participant: id }));
}

export function addTokensCommand(program: Command): void {
  const tokens = program.command('tokens').description('make, list or revoke the tokens that give access to a server');

  tokens
    .command('create')
    .description('make a token and print it, once; for many participants, print a CSV table')
    .addOption(
      new Option('--role <role>', 'manage everything, read one dataset, or send for one participant')
        .choices(TOKEN_ROLES)
        .makeOptionMandatory(),
    )
    .option('--dataset <name>', `the dataset to read or send to (default: "${DEFAULT_DATASET}")`)
    .option('--participant <id>', 'whom it sends for; repeatable', (id: string, ids: string[] = []) => [...ids, id])
    .option('--participants-from <file>', 'a file with an id on each line; - for standard input')
    .option('--name <text>', 'whom or what it is for')
    .addOption(jsonOption())
    .action((flags: CreateFlags) =>
      withContext(async (context) => {
        const made = await createTokens(context, await callersOf(flags), flags.name);
        if (flags.json) return context.print([JSON.stringify({ tokens: made }, undefined, 2)]);
        if (made.length === 1 && flags.participantsFrom === undefined) {
          context.print([made[0].token]);
          return context.say([`This is token ${made[0].id}. Keep it now: it cannot be shown again.`]);
        }
        context.print([
          'id,participant,token',
          ...made.map(({ id, participant, token }) => `${id},${csvCell(participant ?? '')},${token}`),
        ]);
        context.say([`Made ${counted(made.length, 'token')}. Keep them now: they cannot be shown again.`]);
      }),
    );

  addListCommand(tokens)
    .description('list the tokens, without their secrets')
    .option('--dataset <name>', 'only those of this dataset')
    .addOption(jsonOption())
    .action(({ dataset, json }: { dataset?: string; json?: boolean }) =>
      withContext(async (context) => {
        const { tokens: all } = await listTokens(context, { dataset });
        if (json) return context.print([JSON.stringify({ tokens: all }, undefined, 2)]);
        if (all.length === 0) return context.say(['There are no tokens. "modetrail tokens create" makes one.']);
        const rows = all.map((token) => [
          String(token.id),
          token.role,
          token.dataset ?? '',
          token.participant ?? '',
          token.name,
          token.createdAt.toISOString().slice(0, 10),
        ]);
        context.print(alignedRows([['id', 'role', 'dataset', 'participant', 'name', 'made'], ...rows]));
      }),
    );

  tokens
    .command('revoke')
    .description('revoke tokens and end their logins; a running server follows within a second')
    .argument('<id...>', 'as "tokens list" shows', (id: string, ids: number[] = []) => [
      ...ids,
      wholeNumber(1, MAX_TOKEN_ID)(id),
    ])
    .action((ids: number[]) =>
      withContext(async (context) => {
        await revokeTokens(context, ids);
        context.say([`Revoked ${counted(new Set(ids).size, 'token')}.`]);
      }),
    );
}
