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

/** Keeps up to date the analyses of the datasets that phones send to, whichever process folded their data. */
export class LiveAnalyses {
  private readonly services: Services;
  private readonly onError: (error: unknown) => void;
  /** By dataset id. */
  private readonly analysedRevisions = new Map<number, number>();
  private readonly retryAtMs = new Map<number, number>();

  constructor(services: Services, onError: (error: unknown) => void) {
    this.services = new BackgroundServices(services);
    this.onError = onError;
  }

  async refresh(signal: AbortSignal): Promise<void> {
    const { db } = await this.services.database();
    const context = { services: this.services, signal, progress: SILENT };
    for (const { id, name, revision } of await listLiveDatasets(db)) {
      if (this.analysedRevisions.get(id) === revision || Date.now() < (this.retryAtMs.get(id) ?? 0)) continue;
      const { isAnalysed, notices } = await refreshAnalyses(context, name, 'if-changed');
      signal.throwIfAborted();
      if (isAnalysed) {
        this.analysedRevisions.set(id, revision);
        await deleteSupersededRuns(db, id);
      } else {
        this.retryAtMs.set(id, Date.now() + RETRY_MS);
        this.onError(new UserError('failed', `Live data of ${quoted(name)}: ${notices[0]}`));
      }
    }
  }

  close(): Promise<void> {
    return this.services.close();
  }
}
