import { UserError } from '../../core/errors.ts';
import { DAY_MS } from '../../core/time-zone.ts';
import type { Message } from '../../formats/live/message.ts';
import type { Protocol } from '../../formats/live/protocols.ts';
import { type Arrival, insertArrivals, type SentPosition } from '../../store/live-inbox.ts';
import { maintainTables } from '../../store/maintenance.ts';
import { type Services, SILENT } from '../context.ts';
import { checkDatasetName } from '../datasets.ts';
import { Chore, type Pace } from './chore.ts';
import { foldInbox } from './fold.ts';
import { Intake } from './intake.ts';
import { LiveAnalyses } from './keep-analysed.ts';
import { LiveView } from './view-live.ts';

const FOLDING: Pace = { restFactor: 6, minRestMs: 500, maxRestMs: 10_000, idleMs: 5000 };
const ANALYSING: Pace = { restFactor: 5, minRestMs: 2000, maxRestMs: 600_000, idleMs: 10_000 };
const MAINTENANCE_GAP_MS = 2000;

export interface Delivery {
  readonly dataset: string;
  readonly participant: string;
  readonly protocol: Protocol;
  readonly message: Message;
}

/** A point from a clock that is far ahead is stored, but must not stand as the newest for years. */
function newestPosition({ points = [] }: Message): SentPosition | undefined {
  const latestMs = Date.now() + DAY_MS;
  let newest: SentPosition | undefined;
  for (const [timeMs, lat, lon, accuracyM] of points) {
    if (lat === null || lon === null || timeMs > latestMs || timeMs < (newest?.timeMs ?? 0)) continue;
    newest = { timeMs, lat, lon, accuracyM };
  }
  return newest;
}

/** Takes in what phones send, for as long as a server runs. Folding and analysis follow in the background. */
export class Live {
  readonly view: LiveView = new LiveView();
  private readonly services: Services;
  private readonly onError: (error: unknown) => void;
  private readonly intake: Intake = new Intake((arrivals) => this.write(arrivals));
  private readonly analyses: LiveAnalyses;
  private readonly folding: Chore;
  private readonly analysing: Chore;
  private isFailing = false;
  private maintainedMs = 0;

  constructor(services: Services, onError: (error: unknown) => void) {
    this.services = services;
    this.onError = onError;
    this.analyses = new LiveAnalyses(services, this.onError);
    this.folding = new Chore(FOLDING, (signal) => this.fold(signal), this.onError);
    this.analysing = new Chore(ANALYSING, (signal) => this.analyses.refresh(signal), this.onError);
  }

  /** Resolves once the message is on disk. */
  receive({ dataset, participant, protocol, message }: Delivery): Promise<void> {
    checkDatasetName(dataset);
    const data = JSON.stringify(message);
    return this.intake.add({ dataset, participant, protocol, data, position: newestPosition(message) });
  }

  /** What is still in the inbox is folded by the next server or command. */
  async close(): Promise<void> {
    await Promise.all([this.intake.drained(), this.folding.stop(), this.analysing.stop()]);
    await this.analyses.close();
  }

  private async write(arrivals: readonly Arrival[]): Promise<void> {
    try {
      const database = await this.services.database();
      await database.session((session) => insertArrivals(session, arrivals, Date.now()));
    } catch (error) {
      if (!this.isFailing) this.onError(error);
      this.isFailing = true;
      throw new UserError('unavailable', 'The database could not store this. Send it again shortly.');
    }
    this.isFailing = false;
    this.folding.wake();
  }

  private async fold(signal: AbortSignal): Promise<void> {
    const database = await this.services.database();
    if (!(await foldInbox({ services: this.services, signal, progress: SILENT }, database))) return;
    this.analysing.wake();
    if (Date.now() - this.maintainedMs < MAINTENANCE_GAP_MS) return;
    await maintainTables(database.db);
    this.maintainedMs = Date.now();
  }
}
