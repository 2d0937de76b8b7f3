import { type ChildProcess, spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { chownSync, closeSync, existsSync, mkdirSync, openSync, readFileSync, statfsSync, statSync } from 'node:fs';
import { rename, writeFile } from 'node:fs/promises';
import { type AddressInfo, createServer } from 'node:net';
import { join } from 'node:path';
import { draftPath, removeDraft, syncFolder } from '../../core/drafts.ts';
import { UserError } from '../../core/errors.ts';
import { type Account, canReach, serverAccount } from './account.ts';
import { binariesFolder, EMBEDDED_MAJOR_VERSION } from './binaries.ts';

export const EMBEDDED_USER = 'modetrail';
export const EMBEDDED_HOST = '127.0.0.1';

const SETTINGS: Readonly<Record<string, string>> = {
  listen_addresses: EMBEDDED_HOST,
  unix_socket_directories: '',
  max_connections: '200',
  wal_level: 'minimal',
  max_wal_senders: '0',
  // Chunks are written once and read in bulk. A larger cache would only hold them a second time beside the system's,
  // and leave all of them to be written when the server stops.
  shared_buffers: '32MB',
  wal_buffers: '4MB',
  max_logical_replication_workers: '0',
  // Statements and their details can hold ids and positions.
  log_min_error_statement: 'panic',
  log_error_verbosity: 'terse',
  log_checkpoints: 'off',
};
const WAL_SEGMENT_BYTES = 16 << 20;
const MAX_LOG_BYTES = 1 << 20;

async function freePort(): Promise<number> {
  const server = createServer().listen(0, EMBEDDED_HOST);
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

/** The embedded server's files in a data folder: `postgres/data`, its password `postgres/secret`, and its log. */
export class Cluster {
  readonly dataFolder: string;
  readonly logPath: string;
  private readonly home: string;
  private readonly folder: string;

  constructor(home: string) {
    this.home = home;
    this.folder = join(home, 'postgres');
    this.dataFolder = join(this.folder, 'data');
    this.logPath = join(home, 'postgres.log');
  }

  secret(): string {
    return readFileSync(join(this.folder, 'secret'), 'utf8');
  }

  /** Makes the cluster unless it is there. It appears whole or not at all, also when commands race to make it. */
  async create(): Promise<void> {
    if (existsSync(this.folder)) return;
    mkdirSync(this.home, { recursive: true, mode: 0o700 });
    const account = serverAccount(this.folder);
    const draft = await draftPath(this.folder);
    try {
      mkdirSync(draft, { mode: 0o700 });
      await writeFile(join(draft, 'secret'), randomBytes(24).toString('base64url'), { mode: 0o600, flush: true });
      for (const path of account ? [draft, join(draft, 'secret')] : [])
        chownSync(path, account?.uid ?? 0, account?.gid ?? 0);
      const initdb = this.launch('initdb', draft, account, (folder) => [
        `--pgdata=${folder}/data`,
        `--username=${EMBEDDED_USER}`,
        `--pwfile=${folder}/secret`,
        ...['--auth=scram-sha-256', '--encoding=UTF8', '--locale=C', '--no-instructions'],
        ...['--locale-provider=builtin', '--builtin-locale=C.UTF-8'],
      ]);
      const [status] = await once(initdb, 'exit');
      if (status !== 0) throw this.failure('could not be set up');
      await syncFolder(draft);
      await rename(draft, this.folder);
      await syncFolder(this.home);
    } catch (error) {
      await removeDraft(draft);
      if (!existsSync(this.folder)) throw error;
    }
  }

  /** Starts a server that outlives this process. If another holds the folder, it exits at once. */
  async startServer(): Promise<ChildProcess> {
    const version = readFileSync(join(this.dataFolder, 'PG_VERSION'), 'utf8').trim();
    if (version !== EMBEDDED_MAJOR_VERSION) {
      const message = `${this.dataFolder} belongs to Postgres ${version}, and this modetrail has ${EMBEDDED_MAJOR_VERSION}.`;
      const remedy =
        'Run "modetrail backup FILE" with the modetrail that made it, move the data folder aside, ' +
        'and run "modetrail restore FILE" with this one.';
      throw new UserError('unavailable', `${message} ${remedy}`);
    }
    const settings = Object.entries({ ...SETTINGS, port: await freePort() }).flatMap((pair) => ['-c', pair.join('=')]);
    const server = this.launch('postgres', this.folder, serverAccount(this.folder), (folder) => [
      ...['-D', `${folder}/data`],
      ...settings,
    ]);
    await once(server, 'spawn');
    server.unref();
    return server;
  }

  /** Postgres gives up if it cannot write its log of changes, and may not even get to say so. */
  fullDiskFailure(): UserError | undefined {
    const { bavail, bsize } = statfsSync(this.home);
    if (bavail * bsize >= WAL_SEGMENT_BYTES) return undefined;
    return new UserError(
      'failed',
      `The disk is full, so the database in ${this.home} stopped. Nothing stored was lost.`,
    );
  }

  failure(what: string): UserError {
    const log = existsSync(this.logPath) ? readFileSync(this.logPath, 'utf8').trimEnd().split('\n') : [];
    const cause = log.slice(-20).findLast((line) => /FATAL|PANIC|error/.test(line)) ?? log.at(-1) ?? 'no reason given';
    const reason = cause.replace(/^.*(FATAL|PANIC): +/, '');
    const message = `The embedded Postgres ${what}: ${reason}. Its log is ${this.logPath}.`;
    return this.fullDiskFailure() ?? new UserError('unavailable', message);
  }

  private launch(
    program: string,
    folder: string,
    account: Account | undefined,
    argumentsFor: (folder: string) => string[],
  ): ChildProcess {
    const isLong = (statSync(this.logPath, { throwIfNoEntry: false })?.size ?? 0) > MAX_LOG_BYTES;
    const log = openSync(this.logPath, isLong ? 'w' : 'a', 0o600);
    const handle = openSync(folder, 'r');
    // Root's folders are closed to the server's account, and should stay so. An open handle leads past them.
    const path = account === undefined || canReach(account, folder) ? folder : '/proc/self/fd/3';
    try {
      return spawn(join(binariesFolder(this.home, account), program), argumentsFor(path), {
        ...account,
        cwd: '/',
        env: { PATH: process.env.PATH, TZ: 'UTC' },
        // Out of reach of the terminal's Ctrl-C, since other commands may be using the server.
        detached: true,
        stdio: ['ignore', log, log, handle],
      });
    } finally {
      closeSync(log);
      closeSync(handle);
    }
  }
}
