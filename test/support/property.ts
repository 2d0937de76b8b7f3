import fc from 'fast-check';

/** Checks a property on the same cases every time. */
export function check<Values>(property: fc.IProperty<Values>, numRuns = 200) {
  fc.assert(property, { seed: 2016, numRuns });
}

/** `items` in consecutive pieces, cut at each of `cuts` (taken modulo the length). Pieces may be empty. */
export function cutAt<Item>(items: readonly Item[], cuts: readonly number[]) {
  const ends = [...cuts.map((cut) => cut % (items.length + 1)).sort((a, b) => a - b), items.length];
  return ends.map((end, piece) => items.slice(ends[piece - 1] ?? 0, end));
}

export function shuffled<Item>(items: readonly Item[], seed: number) {
  const keys = fc.sample(fc.noBias(fc.integer()), { seed, numRuns: items.length });
  return Array.from(items.keys())
    .sort((a, b) => keys[a] - keys[b])
    .map((index) => items[index]);
}
