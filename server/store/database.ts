import { randomBytes } from 'node:crypto';
import { Kysely, PostgresDialect, type PostgresPool, type PostgresPoolClient } from 'kysely';
import pg from 'pg';
import { causeOf, errorCode, UserError } from '../core/errors.ts';
import { Lease } from './embedded/lease.ts';
import { migrate } from './migrate.ts';
import { type Db, type Schema, STORE_SCHEMA } from './schema.ts';

/** Where the data lives: in the Postgres at `url`, or else in the embedded one under `home`. */
export interface DatabaseLocation {
  readonly url?: string;
  readonly home: string;
}

/** One connection, for queries and for COPY. */
export interface Session {
  readonly db: Db;
  readonly client: pg.PoolClient;
}

const CONNECT_TIMEOUT_MS = 10_000;
const DISK_FULL = '53100';
const MAX_CONNECTIONS = 32;

const types: pg.CustomTypesConfig = {
  getTypeParser: ((oid: number): unknown =>
    oid === pg.types.builtins.INT8 ? Number : pg.types.getTypeParser(oid)) as typeof pg.types.getTypeParser,
};

const SESSION_SETTINGS = `
  set search_path = ${STORE_SCHEMA};
  set jit = off;
  -- Frees the locks of a machine that vanished within half a minute, not two hours.
  set tcp_keepalives_idle = 10; set tcp_keepalives_interval = 5; set tcp_keepalives_count = 3`;

/** The lock comes before the snapshot, so that no table of results that the snapshot needs is dropped meanwhile. */
const SNAPSHOT = 'isolation level repeatable read read only; lock table result_chunks in access share mode';

/** Keeps the limit on connecting apart from the wait for a free connection, which the pool would limit as well. */
class ImpatientClient extends pg.Client {
  constructor(config?: pg.ClientConfig) {
    // The pool hides the password from enumeration.
    super({ ...config, password: config?.password, connectionTimeoutMillis: CONNECT_TIMEOUT_MS });
    // A lost connection fails the next query; with no listener it would end the process.
    this.on('error', () => {});
  }
}

function kyselyOn(pool: PostgresPool): Db {
  return new Kysely<Schema>({ dialect: new PostgresDialect({ pool }) });
}

function unreachable(url: string, error: unknown): UserError {
  // Host and port alone: the rest may hold a password.
  const place = URL.canParse(url) ? new URL(url).host : '';
  return new UserError(
    'unavailable',
    `Cannot use the database of DATABASE_URL${place && ` at ${place}`}: ${causeOf(error)}.`,
  );
}

export class Database {
  /** Names this process's connections to the server. */
  readonly applicationName: string = `modetrail ${randomBytes(6).toString('hex')}`;
  readonly pool: pg.Pool;
  readonly db: Db;
  /** A restore gives ids new meanings, and makes this a new object: keep what is remembered by id under it, in a WeakMap. */
  era: object = {};
  private readonly location: DatabaseLocation;
  private readonly lease?: Lease;

  private constructor(location: DatabaseLocation, lease?: Lease) {
    this.location = location;
    this.lease = lease;
    this.pool = new pg.Pool({
      ...(lease === undefined ? { connectionString: location.url } : { ...lease.address, ssl: false }),
      // The connection that stays tells a restore that this process is there.
      min: 1,
      max: MAX_CONNECTIONS,
      keepAlive: true,
      types,
      Client: ImpatientClient,
      // Live workers are known by this name. As an option of the pool, it would give way to one in the URL.
      onConnect: async (client: pg.ClientBase): Promise<void> =>
        void (await client.query(`set application_name = '${this.applicationName}'; ${SESSION_SETTINGS}`)),
    });
    // The queue warns of a pool with no `connect` listener, as it cannot see that our clients handle their own errors.
    this.pool.on('error', () => {}).on('connect', () => {});
    if (lease !== undefined)
      lease.onRestart = (): void => void Object.assign(this.pool.options, { port: lease.address.port });
    this.db = kyselyOn(this.pool);
  }

  /** Connects, and applies the migrations that are due. */
  static async open(location: DatabaseLocation): Promise<Database> {
    const { url, home } = location;
    if (url !== undefined && !/^(postgres(ql)?|socket):|^\//.test(url)) {
      throw new UserError('usage', 'DATABASE_URL must look like postgres://user:password@host:5432/database.');
    }
    const database = new Database(location, url === undefined ? await Lease.take(home) : undefined);
    try {
      await database.session(({ db }) => migrate(db, database.pool));
      return database;
    } catch (error) {
      await database.close();
      if (error instanceof UserError) throw error;
      throw url === undefined ? (database.explain(error) ?? error) : unreachable(url, error);
    }
  }

  /** For other programs to connect with. It holds the password. */
  get url(): string {
    if (this.lease === undefined) return this.location.url as string;
    const { user, password, host, port, database } = this.lease.address;
    return `postgres://${user}:${password}@${host}:${port}/${database}`;
  }

  /** The user's view of an error from the database, if it is one that they can act on. */
  explain(error: unknown): UserError | undefined {
    const code = errorCode(error) ?? '';
    if (code === DISK_FULL) return new UserError('failed', "The database's disk is full. Nothing stored was lost.");
    const isLost =
      /^(57P0|08|ECONNRESET|ECONNREFUSED|EPIPE|ETIMEDOUT|EHOSTUNREACH|ENETUNREACH|ENOTFOUND|EAI_AGAIN)/.test(code) ||
      (error instanceof Error && /^Connection terminated|^timeout expired$|is not queryable$/.test(error.message));
    if (!isLost) return undefined;
    const lost = new UserError('unavailable', 'The connection to the database was lost. Try again.');
    return this.lease?.cluster.fullDiskFailure() ?? lost;
  }

  /** Lends one connection. If `work` fails the connection is closed, which ends its transaction, COPY and locks. */
  async session<T>(work: (session: Session) => Promise<T>): Promise<T> {
    const client = await this.pool.connect();
    const lent = { query: client.query.bind(client), release: (): void => {} } as PostgresPoolClient;
    const db = kyselyOn({ connect: async (): Promise<PostgresPoolClient> => lent, end: async (): Promise<void> => {} });
    try {
      const result = await work({ db, client });
      client.release();
      return result;
    } catch (error) {
      client.release(true);
      throw error;
    }
  }

  transaction<T>(work: (session: Session) => Promise<T>): Promise<T> {
    return this.session((session) => inTransaction(session, work));
  }

  /** Reads that all see the database at one moment. */
  snapshot<T>(work: (session: Session) => Promise<T>): Promise<T> {
    return this.session((session) => inTransaction(session, work, SNAPSHOT));
  }

  async close(): Promise<void> {
    await this.pool.end();
    await this.lease?.release();
  }
}

/** If `work` fails, the failure must end the session too: that is what rolls the transaction back. */
export async function inTransaction<T>(
  session: Session,
  work: (session: Session) => Promise<T>,
  mode: string = '',
): Promise<T> {
  await session.client.query(`begin ${mode}`);
  const result = await work(session);
  await session.client.query('commit');
  return result;
}
