import { readFile } from 'node:fs/promises';
import type { Command } from 'commander';
import { causeOf, UserError } from '../core/errors.ts';
import { HOME_RADIUS_M, MIN_PEOPLE, type Sharing, sharingOf } from '../jobs/privacy/sharing.ts';
import { parseNumber } from './options.ts';

export interface ShareFlags {
  readonly share?: boolean;
  readonly keyFile?: string;
  readonly homeRadius?: number;
  readonly minPeople?: number;
}

/** No option takes the key itself, since other users and the shell's history can see a command line. */
export function addShareOptions(command: Command): Command {
  return command
    .optionsGroup('Sharing:')
    .option('--share', 'for sharing: pseudonyms, nothing near a home, no small flows, no kept columns')
    .option('--key-file <path>', 'the secret key of --share (default: the variable MODETRAIL_SHARE_KEY)')
    .option(
      '--home-radius <metres>',
      `--share leaves out all this near a home (default: ${HOME_RADIUS_M.usual})`,
      parseNumber,
    )
    .option(
      '--min-people <count>',
      `--share leaves out flows of fewer people (default: ${MIN_PEOPLE.usual})`,
      parseNumber,
    );
}

async function readKey(path: string | undefined): Promise<string> {
  if (path === undefined) {
    if (process.env.MODETRAIL_SHARE_KEY) return process.env.MODETRAIL_SHARE_KEY;
    throw new UserError('usage', '--share needs a secret key: give --key-file, or set MODETRAIL_SHARE_KEY.');
  }
  try {
    return await readFile(path, 'utf8');
  } catch (error) {
    // The path is not repeated, in case it is the key itself.
    throw new UserError('bad-input', `Cannot read the file of --key-file: ${causeOf(error)}.`);
  }
}

export async function readSharing({ share, keyFile, homeRadius, minPeople }: ShareFlags): Promise<Sharing | undefined> {
  if (share) return sharingOf({ key: await readKey(keyFile), homeRadiusM: homeRadius, minPeople });
  if ((keyFile ?? homeRadius ?? minPeople) === undefined) return undefined;
  throw new UserError('usage', '--key-file, --home-radius and --min-people belong to --share.');
}
