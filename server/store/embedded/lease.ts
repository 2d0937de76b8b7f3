import type { ChildProcess } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import { causeOf, errorCode, UserError } from '../../core/errors.ts';
import { LOCKS } from '../locks.ts';
import { Cluster, EMBEDDED_HOST, EMBEDDED_USER } from './cluster.ts';
import { findPostmaster } from './postmaster.ts';

const POLL_MS = 4;
const RETRY_MS = 100;
/** After a crash, the old server's processes take a moment to notice and let go. */
const START_PATIENCE_MS = 15_000;
const INVALID_PASSWORD = '28P01';

/**
 * A command's share in the embedded server. Each command holds a shared advisory lock, which Postgres releases even
 * after a `kill -9`; the command that finds itself alone on leaving stops the server.
 */
export class Lease {
  /** Changes if the server has to be started again. */
  readonly address = { host: EMBEDDED_HOST, port: 0, user: EMBEDDED_USER, password: '', database: 'postgres' };
  onRestart?: () => void;
  readonly cluster: Cluster;
  private holding: Promise<pg.Client | undefined> = Promise.resolve(undefined);
  private isReleased = false;

  private constructor(home: string) {
    this.cluster = new Cluster(home);
  }

  /** Joins the server of a data folder, creating and starting it as needed. */
  static async take(home: string): Promise<Lease> {
    const lease = new Lease(home);
    try {
      await lease.cluster.create();
      lease.address.password = lease.cluster.secret();
      lease.holding = lease.join();
      await lease.holding;
    } catch (error) {
      if (error instanceof UserError) throw error;
      throw new UserError('unavailable', `Cannot use the data folder ${home}: ${causeOf(error)}.`);
    }
    return lease;
  }

  async release(): Promise<void> {
    this.isReleased = true;
    const client = await this.holding;
    if (client === undefined) return;
    try {
      await client.query('select pg_advisory_unlock_shared($1, 0)', [LOCKS.embeddedServer]);
      const { rows } = await client.query('select pg_try_advisory_lock($1, 0) as is_last', [LOCKS.embeddedServer]);
      // The lock is held to the end, so a newcomer waits for it, loses the connection, and starts a new server.
      if (rows[0].is_last) await this.stopServer();
    } catch {
      // The server is gone already.
    }
    await client.end();
  }

  private async stopServer(): Promise<void> {
    const pid = findPostmaster(this.cluster.dataFolder)?.pid;
    if (pid === undefined) return;
    process.kill(pid, 'SIGINT');
    while (findPostmaster(this.cluster.dataFolder)?.pid === pid) await sleep(POLL_MS);
  }

  private async join(): Promise<pg.Client> {
    let started: ChildProcess | undefined;
    let firstFailureMs: number | undefined;
    const afterFailure = async (what: string): Promise<void> => {
      firstFailureMs ??= Date.now();
      const isHopeless =
        Date.now() - firstFailureMs > START_PATIENCE_MS || this.cluster.fullDiskFailure() !== undefined;
      if (isHopeless || this.isReleased) throw this.cluster.failure(what);
      await sleep(RETRY_MS);
    };
    for (; ; await sleep(POLL_MS)) {
      const postmaster = findPostmaster(this.cluster.dataFolder);
      if (postmaster?.isReady) {
        const client = await this.connect(postmaster.port);
        if (client !== undefined) return client;
        await afterFailure('does not answer');
      } else if (postmaster === undefined && started === undefined) {
        started = await this.cluster.startServer();
      } else if (postmaster === undefined && (started?.exitCode ?? started?.signalCode) !== null) {
        started = undefined;
        await afterFailure('did not start');
      }
    }
  }

  private async connect(port: number): Promise<pg.Client | undefined> {
    this.address.port = port;
    const client = new pg.Client({ ...this.address, ssl: false }).on('error', () => {});
    try {
      await client.connect();
      await client.query('select pg_advisory_lock_shared($1, 0)', [LOCKS.embeddedServer]);
    } catch (error) {
      await client.end();
      if (errorCode(error) === INVALID_PASSWORD) throw error;
      return undefined;
    }
    return client.once('end', () => this.rejoin());
  }

  /** Keeps a long-lived command, such as `serve`, going after the server was killed. */
  private rejoin(): void {
    if (this.isReleased) return;
    this.holding = this.join().then(
      (client) => {
        this.onRestart?.();
        return client;
      },
      () => void setTimeout(() => this.rejoin(), START_PATIENCE_MS).unref(),
    );
  }
}
