import { UserError } from '../../core/errors.ts';
import { quoted } from '../../core/wording.ts';
import type { Database } from '../../store/database.ts';
import { listLiveDatasets } from '../../store/live-senders.ts';
import { deleteSupersededRuns } from '../../store/runs.ts';
import { refreshAnalyses } from '../analyse/refresh.ts';
import { Services, SILENT } from '../context.ts';
import { Threads } from '../threads.ts';

/** The server's database with one thread of its own, so that the other cores stay free for phones and the map. */
class BackgroundServices extends Services {
  override readonly threads: Threads = new Threads(1);
  private readonly server: Services;

  constructor(server: Services) {
    super({ home: server.home });
    this.server = server;
  }

  override database(): Promise<Database> {
    return this.server.database();
  }

  override explain(error: unknown): Promise<unknown> {
    return this.server.explain(error);
  }
}

const RETRY_MS = 5 * 60_000;

interface Standing {
  readonly analysedRevision?: number;
  readonly retryAtMs?: number;
}

/** Keeps up to date the analyses of the datasets that phones send to, whichever process folded their data. */
export class LiveAnalyses {
  private readonly services: Services;
  private readonly onError: (error: unknown) => void;
  /** By dataset id. */
  private readonly standingsByEra = new WeakMap<object, Map<number, Standing>>();

  constructor(services: Services, onError: (error: unknown) => void) {
    this.services = new BackgroundServices(services);
    this.onError = onError;
  }

  async refresh(signal: AbortSignal): Promise<void> {
    const { db, era } = await this.services.database();
    const standings = this.standingsByEra.get(era) ?? new Map<number, Standing>();
    this.standingsByEra.set(era, standings);
    const context = { services: this.services, signal, progress: SILENT };
    for (const { id, name, revision } of await listLiveDatasets(db)) {
      const { analysedRevision, retryAtMs = 0 } = standings.get(id) ?? {};
      if (analysedRevision === revision || Date.now() < retryAtMs) continue;
      try {
        const { isAnalysed, notices } = await refreshAnalyses(context, name, 'if-changed');
        signal.throwIfAborted();
        if (!isAnalysed) throw new UserError('failed', `Live data of ${quoted(name)}: ${notices[0]}`);
        standings.set(id, { analysedRevision: revision });
        await deleteSupersededRuns(db, id);
      } catch (error) {
        signal.throwIfAborted();
        // One dataset's trouble must not hold up the others.
        standings.set(id, { retryAtMs: Date.now() + RETRY_MS });
        this.onError(error);
      }
    }
  }

  close(): Promise<void> {
    return this.services.close();
  }
}
