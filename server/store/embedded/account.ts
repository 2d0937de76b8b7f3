import { execFileSync } from 'node:child_process';
import { statSync } from 'node:fs';
import { dirname } from 'node:path';
import { UserError } from '../../core/errors.ts';

export interface Account {
  readonly uid: number;
  readonly gid: number;
}

function accountNamed(name: string): Account | undefined {
  try {
    const idOf = (flag: string): number => Number(execFileSync('id', [flag, name], { stdio: 'pipe' }));
    return { uid: idOf('-u'), gid: idOf('-g') };
  } catch {
    return undefined;
  }
}

/** Postgres refuses to run as root. For root this is the account to run it as; for anyone else, undefined. */
export function serverAccount(clusterFolder: string): Account | undefined {
  if (process.getuid?.() !== 0) return undefined;
  const owner = statSync(clusterFolder, { throwIfNoEntry: false });
  if (owner !== undefined && owner.uid !== 0) return { uid: owner.uid, gid: owner.gid };
  const account = accountNamed('postgres') ?? accountNamed('nobody');
  if (account !== undefined) return account;
  throw new UserError(
    'unavailable',
    'Postgres cannot run as root, and there is no user "postgres" or "nobody" to run it as.',
  );
}

/** Whether the account may enter `folder` and every folder above it. */
export function canReach(account: Account, folder: string): boolean {
  const { mode, uid } = statSync(folder);
  const mayEnter = (mode & (uid === account.uid ? 0o100 : 0o001)) !== 0;
  return mayEnter && (dirname(folder) === folder || canReach(account, dirname(folder)));
}
