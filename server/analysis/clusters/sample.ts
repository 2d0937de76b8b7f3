export interface Keyed {
  /** Drawn at random. */
  readonly key: number;
}

/**
 * A uniform sample of a stream: the items with the lowest keys. Samples of parts of the stream merge into the very
 * sample of the whole, in whatever order they come.
 */
export class Sample<Item extends Keyed> {
  private readonly size: number;
  private kept: Item[] = [];
  private keyLimit = Number.POSITIVE_INFINITY;

  constructor(size: number) {
    this.size = size;
  }

  add(item: Item): void {
    if (item.key <= this.keyLimit && this.kept.push(item) >= 2 * this.size) this.items();
  }

  items(): Item[] {
    this.kept = this.kept.sort((a, b) => a.key - b.key).slice(0, this.size);
    this.keyLimit = this.kept[this.size - 1]?.key ?? this.keyLimit;
    return this.kept;
  }
}
