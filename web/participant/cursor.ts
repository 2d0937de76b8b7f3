import { useLayoutEffect, useState } from 'preact/hooks';

/**
 * The instant that the map, the timeline and the diary point at. It changes at every frame of a playback, so it lives
 * outside the page's state, and only what follows it is drawn again.
 */
export class Cursor {
  timeMs: number | null = null;
  private readonly listeners = new Set<(isPicked: boolean) => void>();

  /** `isPicked` asks the map to bring the position into view. */
  move(timeMs: number | null, isPicked: boolean = false): void {
    this.timeMs = timeMs;
    for (const listener of this.listeners) listener(isPicked);
  }

  /** Calls `listener` now and at each move. Gives the function that ends this. */
  follow(listener: (isPicked: boolean) => void): () => void {
    this.listeners.add(listener);
    listener(false);
    return (): void => void this.listeners.delete(listener);
  }
}

/** Renders again only when what `read` makes of the cursor changes. `read` must keep its identity between renders. */
export function useCursor<Value>(cursor: Cursor, read: (timeMs: number) => Value): Value | null {
  const [value, setValue] = useState<Value | null>(null);
  useLayoutEffect(
    () => cursor.follow(() => setValue(cursor.timeMs === null ? null : read(cursor.timeMs))),
    [cursor, read],
  );
  return value;
}
