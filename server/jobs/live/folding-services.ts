import { causeOf } from '../../core/errors.ts';
import type { Database, DatabaseLocation } from '../../store/database.ts';
import { Services, SILENT } from '../context.ts';
import { foldInbox } from './fold.ts';

/** Long enough for a server's fold to end, and too short to wait out an import. */
const PATIENCE_MS = 3000;

/** Services that fold the inbox on opening the database, so that a command sees all that any server has acknowledged. */
export class FoldingServices extends Services {
  private readonly signal: AbortSignal;
  private readonly warn: (warning: string) => void;
  private folding?: Promise<Database>;

  constructor(location: DatabaseLocation, signal: AbortSignal, warn: (warning: string) => void) {
    super(location);
    this.signal = signal;
    this.warn = warn;
  }

  override database(): Promise<Database> {
    this.folding ??= super.database().then((database) => this.fold(database));
    return this.folding;
  }

  /** A command that fails early has not waited for its database. */
  override async close(): Promise<void> {
    await this.folding?.catch(() => {});
    await super.close();
  }

  /** A failure must not stop the command, which may be the very one that frees a full disk. */
  private async fold(database: Database): Promise<Database> {
    try {
      await foldInbox({ services: this, signal: this.signal, progress: SILENT }, database, PATIENCE_MS);
    } catch (error) {
      if (!this.signal.aborted) {
        this.warn(`Warning: data from phones is safe in the inbox, but not visible yet: ${causeOf(error)}`);
      }
    }
    return database;
  }
}
