/** Like `map`, with up to `limit` calls under way at once. Results come in order, and only as fast as they are taken. */
export async function* mapAhead<Item, Result>(
  items: Iterable<Item> | AsyncIterable<Item>,
  limit: number,
  map: (item: Item) => Promise<Result>,
): AsyncGenerator<Result> {
  const pending: Promise<Result>[] = [];
  try {
    for await (const item of items) {
      const result = map(item);
      // Its failure is thrown when its turn comes; until then it must not count as unhandled.
      result.catch(() => {});
      if (pending.push(result) >= limit) yield await (pending.shift() as Promise<Result>);
    }
    while (pending.length > 0) yield await (pending.shift() as Promise<Result>);
  } finally {
    await Promise.allSettled(pending);
  }
}

export async function collect<Item>(items: AsyncIterable<Item>): Promise<Item[]> {
  const collected: Item[] = [];
  for await (const item of items) collected.push(item);
  return collected;
}

/** Lends up to `limit` things, made as needed. Borrowers wait their turn. */
export class Lender<Thing> {
  private readonly free: Thing[] = [];
  private readonly waiting: ((thing: Thing) => void)[] = [];
  private readonly make: () => Thing;
  private unmade: number;

  constructor(limit: number, make: () => Thing) {
    this.unmade = limit;
    this.make = make;
  }

  async borrow(): Promise<Thing> {
    if (this.free.length > 0) return this.free.pop() as Thing;
    if (this.unmade === 0) return new Promise((resolve) => this.waiting.push(resolve));
    this.unmade--;
    return this.make();
  }

  giveBack(thing: Thing): void {
    const next = this.waiting.shift();
    if (next === undefined) this.free.push(thing);
    else next(thing);
  }
}

/** Starts work that cannot be stopped, and gives up waiting for it once `signal` aborts. */
export function unlessAborted<Result>(signal: AbortSignal, start: () => Promise<Result>): Promise<Result> {
  signal.throwIfAborted();
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason);
    signal.addEventListener('abort', abort);
    void start()
      .then(resolve, reject)
      .finally(() => signal.removeEventListener('abort', abort));
  });
}
