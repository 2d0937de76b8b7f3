/** What has been recorded and not yet acknowledged. It is kept in IndexedDB, and so outlasts the page. */
import type { Destination } from './destination.ts';
import type { Point, Sample } from './readings.ts';

export interface Batch {
  readonly points: readonly Point[];
  readonly samples: readonly Sample[];
}

/** The counts are in the key, so that hours of waiting data can be counted without being loaded. */
export type BatchKey = [
  dataset: string,
  participant: string,
  timeMs: number,
  id: number,
  points: number,
  samples: number,
];

const STORE = 'batches';

function resultOf<Result>(request: IDBRequest<Result>): Promise<Result> {
  return new Promise((resolve, reject) => {
    request.onsuccess = (): void => resolve(request.result);
    request.onerror = (): void => reject(request.error);
  });
}

async function openDatabase(): Promise<IDBDatabase> {
  const opening = indexedDB.open('modetrail-recorder');
  opening.onupgradeneeded = (): void => void opening.result.createObjectStore(STORE);
  return resultOf(opening);
}

/** Holds one participant's batches. Those that another link left on this phone wait for that link. */
export class Outbox {
  /** Oldest first. */
  keys: readonly BatchKey[] = [];
  /** Whether some batch is in memory alone, since the browser's storage is full or forbidden. */
  isAtRisk = false;
  readonly opened: Promise<void>;
  private readonly owner: [dataset: string, participant: string];
  private readonly database = openDatabase();
  private readonly unsaved = new Map<BatchKey, Batch>();

  constructor({ dataset, participant }: Destination) {
    this.owner = [dataset, participant];
    // An array sorts after every number.
    const own = (): IDBKeyRange => IDBKeyRange.bound(this.owner, [...this.owner, []]);
    this.opened = this.transact('readonly', (store) => store.getAllKeys(own())).then(
      (earlier) => {
        this.keys = [...(earlier as BatchKey[]), ...this.keys];
      },
      () => {},
    );
  }

  async add(batch: Batch): Promise<void> {
    const key: BatchKey = [...this.owner, Date.now(), Math.random(), batch.points.length, batch.samples.length];
    this.keys = [...this.keys, key];
    this.unsaved.set(key, batch);
    try {
      await this.transact('readwrite', (store) => store.put(batch, key));
      this.unsaved.delete(key);
    } catch {
      this.isAtRisk = this.unsaved.size > 0;
    }
  }

  /** Leaves out what another tab has sent meanwhile. */
  async read(keys: readonly BatchKey[]): Promise<Batch> {
    const batches = await Promise.all(
      keys.map(
        (key) => this.unsaved.get(key) ?? this.transact<Batch | undefined>('readonly', (store) => store.get(key)),
      ),
    );
    return {
      points: batches.flatMap((batch) => batch?.points ?? []),
      samples: batches.flatMap((batch) => batch?.samples ?? []),
    };
  }

  async remove(keys: readonly BatchKey[]): Promise<void> {
    const gone = new Set(keys);
    this.keys = this.keys.filter((key) => !gone.has(key));
    for (const key of keys) this.unsaved.delete(key);
    this.isAtRisk &&= this.unsaved.size > 0;
    // One that stays behind is sent again some day, and dropped as a repeat.
    await Promise.allSettled(keys.map((key) => this.transact('readwrite', (store) => store.delete(key))));
  }

  private async transact<Result>(
    mode: IDBTransactionMode,
    ask: (store: IDBObjectStore) => IDBRequest<Result>,
  ): Promise<Result> {
    const transaction = (await this.database).transaction(STORE, mode);
    const request = ask(transaction.objectStore(STORE));
    return new Promise((resolve, reject) => {
      transaction.oncomplete = (): void => resolve(request.result);
      transaction.onabort = (): void => reject(transaction.error);
    });
  }
}
