import type { Receipt } from '../../server/http/schemas/live.ts';
import { headersOf } from '../api/caller.ts';
import { datasetUrl, Refusal, sendJson } from '../api/client.ts';
import type { Destination } from './destination.ts';
import { type Batch, type BatchKey, Outbox } from './outbox.ts';

export interface Counts {
  readonly points: number;
  readonly samples: number;
}

const INTERVAL_MS = 3000;
const MAX_PAUSE_MS = 30_000;
const TIMEOUT_MS = 30_000;
/** Of a request, unless one batch has more: about 200 kB. */
const MAX_RECORDS = 2000;
/** These blame the data, which must not hold up what was recorded after it. */
const BAD_DATA = [400, 413, 422];

function countsOf(keys: readonly BatchKey[]): Counts {
  const sum = (place: 4 | 5): number => keys.reduce((count, key) => count + key[place], 0);
  return { points: sum(4), samples: sum(5) };
}

function wordsOf(error: unknown): string {
  if (!(error instanceof Refusal)) return 'The server cannot be reached. It will be tried again by itself.';
  if (error.status === 401 || error.status === 403) return 'This link is no longer valid. Ask the study for a new one.';
  return `${error.message} It will be tried again by itself.`;
}

/** Empties the outbox, oldest first. A batch leaves it only once the server has stored it. */
export class Sender {
  sent: Counts = { points: 0, samples: 0 };
  private failure: string | null = null;
  /** Passed over until the page is opened again. */
  private readonly refused = new Map<BatchKey, string>();
  private readonly outbox: Outbox;
  private readonly destination: Destination;
  private readonly token: string | null;
  private wake = (): void => {};

  constructor(destination: Destination, token: string | null) {
    this.outbox = new Outbox(destination);
    this.destination = destination;
    this.token = token;
  }

  get waiting(): Counts {
    return countsOf(this.outbox.keys);
  }

  get problems(): string[] {
    const [refusal] = this.refused.values();
    return [
      this.failure,
      refusal && `The server refused some of the data. ${refusal}`,
      this.outbox.isAtRisk && 'This browser cannot store what waits. Keep the page open until all is sent.',
    ].filter((problem) => typeof problem === 'string');
  }

  add(batch: Batch): void {
    void this.outbox.add(batch);
  }

  sendNow(): void {
    this.wake();
  }

  discard(): Promise<void> {
    this.refused.clear();
    this.failure = null;
    return this.outbox.remove(this.outbox.keys);
  }

  async run(signal: AbortSignal, onChange: () => void): Promise<void> {
    addEventListener('online', () => this.wake(), { signal });
    await this.outbox.opened;
    for (let pauseMs = INTERVAL_MS; !signal.aborted; ) {
      onChange();
      const { keys, hasMore } = this.next();
      if (keys.length > 0) await this.send(keys);
      onChange();
      pauseMs = this.failure === null ? INTERVAL_MS : Math.min(1.5 * pauseMs, MAX_PAUSE_MS);
      if (hasMore && this.failure === null) continue;
      await new Promise<void>((resolve) => {
        this.wake = resolve;
        setTimeout(resolve, pauseMs);
      });
    }
  }

  private next(): { keys: BatchKey[]; hasMore: boolean } {
    const keys: BatchKey[] = [];
    let records = 0;
    for (const key of this.outbox.keys) {
      if (this.refused.has(key)) continue;
      records += key[4] + key[5];
      if (keys.length > 0 && records > MAX_RECORDS) return { keys, hasMore: true };
      keys.push(key);
    }
    return { keys, hasMore: false };
  }

  private async send(keys: readonly BatchKey[]): Promise<void> {
    const { dataset, participant } = this.destination;
    try {
      const body = { participant, device: 'browser', ...(await this.outbox.read(keys)) };
      const { points, samples } = await sendJson<Receipt>('POST', datasetUrl(dataset, 'live/recordings'), body, {
        headers: headersOf(this.token),
        signal: AbortSignal.timeout(TIMEOUT_MS),
      });
      this.sent = { points: this.sent.points + points, samples: this.sent.samples + samples };
      this.failure = null;
      await this.outbox.remove(keys);
    } catch (error) {
      if (error instanceof Refusal && BAD_DATA.includes(error.status)) {
        for (const key of keys) this.refused.set(key, error.message);
        this.failure = null;
      } else this.failure = wordsOf(error);
    }
  }
}
