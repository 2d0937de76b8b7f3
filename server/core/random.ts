/** Scrambles two 32-bit integers into one. */
export function mix(state: number, key: number): number {
  let bits = Math.imul(state ^ (state >>> 15), 0x2c1b3c6d) + Math.imul(key + 1, 0x9e3779b1);
  bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return bits ^ (bits >>> 16);
}

/** Each concern draws from its own stream, so that changing the device cannot change the movement. */
export const STREAM = {
  city: 0,
  student: 1,
  plan: 2,
  clock: 3,
  fixes: 4,
  steps: 5,
  sensors: 6,
  shuffle: 7,
  wearer: 8,
  motion: 9,
  pastimes: 10,
} as const;

export type Range = readonly [min: number, max: number];

/** A counter-based generator: the same keys always give the same numbers. */
export class Random {
  private readonly key: number;
  private counter: number;

  constructor(...keys: number[]) {
    this.key = keys.reduce(mix, 1);
    this.counter = keys.reduce(mix, 2);
  }

  /** Uniform in [0, 1). */
  next(): number {
    this.counter = (this.counter + 1) | 0;
    return (mix(this.key, this.counter) >>> 0) / 2 ** 32;
  }

  between(min: number, max: number): number {
    return min + (max - min) * this.next();
  }

  within(range: Range): number {
    return this.between(range[0], range[1]);
  }

  below(count: number): number {
    return Math.floor(this.next() * count);
  }

  chance(probability: number): boolean {
    return this.next() < probability;
  }

  /** Standard normal, by the Box-Muller transform. */
  normal(): number {
    return Math.sqrt(-2 * Math.log(1 - this.next())) * Math.cos(2 * Math.PI * this.next());
  }

  pick<T>(items: readonly T[]): T {
    return items[this.below(items.length)];
  }

  weighted<T>(items: readonly T[], weightOf: (item: T) => number): T {
    const weights = items.map(weightOf);
    let left = this.next() * weights.reduce((sum, weight) => sum + weight, 0);
    for (let i = 0; i < items.length - 1; i++) {
      left -= weights[i];
      if (left < 0) return items[i];
    }
    return items[items.length - 1];
  }
}
