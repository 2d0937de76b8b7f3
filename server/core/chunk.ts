/** An encoded stretch of one participant's track: in time order, and free of repeats. */
export interface Chunk {
  readonly points: number;
  readonly firstMs: number;
  readonly lastMs: number;
  readonly data: Uint8Array;
  /** Set once the chunk is stored. */
  readonly id?: number;
}

/** Counts by name, which add up over participants. */
export type Counts = Record<string, number>;

export function countPoints(items: readonly { readonly points: number }[]): number {
  return items.reduce((sum, item) => sum + item.points, 0);
}
